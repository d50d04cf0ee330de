import { ChaffError } from "../../engine/chaff-error";
import { type ListName, MD5_PREFIX, toPattern } from "../../engine/senders/list-entry";
import { qsfKeyOfDigest } from "../../engine/tokens/qsf-keys";
import { contentDigest } from "../chaff-files/model-bytes";
import { badLine, linesOf } from "../encodings/text";
import { type Counts, junkAndGood, Tally } from "./counts";
import { tokensOfPair, tokensOfWord } from "./foreign-tokens";

const ENTRY = /^([!?\\][0-9a-f]{32}|\.[\w.-]+)\s+(\d{1,9})\s+(\d{1,9})(?:\s+\d+)?$/i;
const TOTAL = /^(COUNT-SPAM|COUNT-NONSPAM|COUNT-UPDATES|SINCEPRUNE)\s+(\d{1,9})$/;
const MAP_LINE = /^([!?\\][0-9a-f]{32})\s([^\t]*)/i;
const WORD = /^[\w'.$!£-]+$/;
const LIST_OF_MARK: Record<string, ListName> = { "?": "allow", "\\": "deny" };
/** A map begun late, or one from another database, names less of the dump: the digests then know more. */
const MAPPED_SHARE = 0.75;

interface Entry {
  key: string;
  junk: number;
  good: number;
}

export function isQsfDump(text: string): boolean {
  return /^[ \t]*(?:# qsf database dump|COUNT-(?:NON)?SPAM\s+\d)/m.test(text.slice(0, 4096));
}

export function isQsfMap(text: string): boolean {
  return /^[ \t]*[!?\\][0-9a-f]{32}\s(?!\d+\s\d)/im.test(text.slice(0, 4096));
}

/** The output of `qsf --dump`. With its plain map the words become Chaff's; without, they stay digests. */
export async function readQsfDump(dump: string, map: string | null): Promise<Counts> {
  const { messages, entries } = parseDump(dump);
  const texts = parseMap(map ?? "", new Set(entries.map(({ key }) => key)));
  const [byDigest, byWord] = [new Tally(), new Tally()];
  const listed: Entry[] = [];
  for (const entry of entries) {
    const { key, junk, good } = entry;
    if (LIST_OF_MARK[key.charAt(0)]) {
      listed.push(entry);
      continue;
    }
    const counts = junkAndGood(junk, good);
    byDigest.add(key.startsWith("!") ? [qsfKeyOfDigest(key.slice(1))] : [], counts);
    const text = texts.get(key) ?? "";
    byWord.add(WORD.test(text) ? tokensOfWord(text) : tokensOfPair(text), counts);
  }

  const present = listed.filter(({ junk }) => junk > 0).map(({ key }) => key);
  const digestModel = byDigest.toModel(messages, "occurrences");
  const isMapped = map !== null && texts.size >= MAPPED_SHARE * entries.length;
  const { used, unused } = (isMapped ? byWord : byDigest).entries;
  return {
    id: await contentDigest([digestModel], present),
    keys: isMapped ? "tokens" : "qsfKeys",
    model: isMapped ? byWord.toModel(messages, "occurrences") : digestModel,
    lists: present.map((key) => ({
      list: LIST_OF_MARK[key.charAt(0)] as ListName,
      pattern: toPattern(texts.get(key) ?? "") ?? MD5_PREFIX + key.slice(1),
    })),
    words: [],
    entries: { used: used + present.length, unused: unused + listed.length - present.length },
    categories: [],
    buckets: null,
  };
}

function parseDump(dump: string): { messages: number[]; entries: Entry[] } {
  const totals = new Map<string, number>();
  const entries: Entry[] = [];
  for (const { line, text } of linesOf(dump)) {
    if (text.startsWith("#")) continue;
    const [, key, junk, good] = ENTRY.exec(text) ?? [];
    if (key) {
      entries.push({ key: key.toLowerCase(), junk: Number(junk), good: Number(good) });
      continue;
    }
    const [, name, total] = TOTAL.exec(text) ?? [];
    if (!name) throw badLine(dump, line);
    totals.set(name, Number(total));
  }
  const [junk, good] = [totals.get("COUNT-SPAM"), totals.get("COUNT-NONSPAM")];
  if (junk === undefined || good === undefined) {
    throw entries.length > 0 ? new ChaffError("fileDamaged", "COUNT-SPAM") : new ChaffError("fileTruncated");
  }
  return { messages: junkAndGood(junk, good), entries };
}

/** A line that is not understood costs only its own word: the map copies bytes from mail as they came. */
function parseMap(map: string, wanted: Set<string>): Map<string, string> {
  const texts = new Map<string, string>();
  for (const line of linesOf(map)) {
    const [, key = "", text = ""] = MAP_LINE.exec(line.text) ?? [];
    if (wanted.has(key.toLowerCase())) texts.set(key.toLowerCase(), text.trim());
  }
  return texts;
}
