// What the WebAssembly module offers; only AssemblyScript reads this file. An instance holds one table,
// sheet or list. It makes all its arrays at once, since JavaScript's views of a memory lapse when that grows.
import { BYTES_PER_CELL, CellTable } from "./cell-table";
import { EvidenceSheet } from "./evidence-sheet";
import { TokenList } from "./token-list";

let table = changetype<CellTable>(0);
let tokens = changetype<Float64Array>(0);
let found = changetype<Uint32Array>(0);
let sheet = changetype<EvidenceSheet>(0);
let list = changetype<TokenList>(0);

export function makeTable(capacity: i32, tokenRoom: i32, foundRoom: i32): usize {
  tokens = new Float64Array(tokenRoom);
  found = new Uint32Array(foundRoom);
  const buffer = new ArrayBuffer(capacity * BYTES_PER_CELL);
  table = new CellTable(
    Float64Array.wrap(buffer, 0, capacity),
    Uint32Array.wrap(buffer, capacity * 8, capacity),
    Uint32Array.wrap(buffer, capacity * 12, capacity),
    Uint32Array.wrap(buffer, capacity * 16, capacity),
    Uint16Array.wrap(buffer, capacity * 20, capacity),
    Uint16Array.wrap(buffer, capacity * 22, capacity),
  );
  return changetype<usize>(buffer);
}

export function tableTokens(): usize {
  return tokens.dataStart;
}

export function tableFound(): usize {
  return found.dataStart;
}

export function used(): i32 {
  return table.used;
}

export function lookUp(length: i32, categories: i32): void {
  found.fill(0, 0, length * categories);
  table.lookUp(tokens, length, categories, found);
}

export function addToEach(usedBefore: i32, length: i32, category: i32, count: u32, day: i32): void {
  table.used = usedBefore;
  table.addToEach(tokens, length, category, count, day);
}

export function takeFromEach(usedBefore: i32, length: i32, category: i32, count: u32): f64 {
  table.used = usedBefore;
  return table.takeFromEach(tokens, length, category, count);
}

export function linkAll(usedNow: i32): void {
  table.used = usedNow;
  table.linkAll();
}

export function makeSheet(capacity: i32): void {
  sheet = new EvidenceSheet(capacity);
}

export function sheetTokens(): usize {
  return sheet.tokens.dataStart;
}

export function sheetCounts(): usize {
  return sheet.counts.dataStart;
}

export function sheetPartOfKind(): usize {
  return sheet.partOfKind.dataStart;
}

export function sheetParts(): usize {
  return sheet.parts.dataStart;
}

export function sheetEvidence(): usize {
  return sheet.evidence.dataStart;
}

export function sheetSums(): usize {
  return sheet.sums.dataStart;
}

export function weigh(length: i32, balance: f64, junkAt: i32, kindRange: f64): void {
  sheet.weigh(length, balance, junkAt, kindRange);
}

export function makeList(capacity: i32): void {
  list = new TokenList(capacity);
}

export function listText(): usize {
  return list.text.dataStart;
}

export function listTokens(): usize {
  return list.tokens.dataStart;
}

export function listOccurrences(): usize {
  return list.occurrences.dataStart;
}

export function listLastWords(): usize {
  return list.lastWords.dataStart;
}

export function listFirstWords(): usize {
  return list.firstWords.dataStart;
}

export function clearList(): void {
  list.clear();
}

export function addToken(token: f64, times: i32): i32 {
  return list.add(token, times);
}

export function countWords(length: i32, withMarks: boolean): i32 {
  return list.countWords(length, withMarks);
}

export function addWords(
  length: i32,
  withMarks: boolean,
  from: i32,
  to: i32,
  base: f64,
  seed: f64,
  pairs: boolean,
): i32 {
  return list.addWords(length, withMarks, from, to, base, seed, pairs);
}
