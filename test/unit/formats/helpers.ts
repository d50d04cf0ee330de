import { gzipSync } from "node:zlib";
import { failureOf } from "../../../src/engine/chaff-error";
import { CATEGORY } from "../../../src/engine/decision/verdict";
import { hashToken } from "../../../src/engine/tokens/token-hash";
import { readDatabase } from "../../../src/formats/database-file";

export const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());

export function read(content, categories = {}) {
  return readDatabase([{ name: "file", blob: new Blob([content]) }], { categories });
}

/** The code and detail with which a promise fails. */
export function failure(promise) {
  return promise.then(() => null, failureOf);
}

export function countsOf(model, text, kind = "word", header = undefined) {
  const counts = model.lookUp(Float64Array.of(hashToken({ kind, text, header })), 2);
  return { junk: counts[CATEGORY.junk], good: counts[CATEGORY.good] };
}

export function messagesOf(model) {
  return { junk: model.totals(CATEGORY.junk).lessons, good: model.totals(CATEGORY.good).lessons };
}

export function cellsOf(model) {
  const cells = [];
  model.forEachCell((token, category, count) => cells.push([token, category, count]));
  return cells.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** The ways in which a text file with Latin letters comes to be saved. */
export const SAVED_AS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a byte-order mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "blank lines around": (text) => Buffer.from(`\n\n${text}\n\n`),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
};

export const SAVED_OR_GZIPPED = { ...SAVED_AS, gzip: (text) => gzipSync(text) };
