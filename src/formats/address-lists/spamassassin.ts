import type { ListName } from "../../engine/senders/list-entry";
import { linesOf } from "../encodings/text";
import { type Item, LEFT_OUT, typedEntry } from "./entry";

const ANY_LIST_SETTING =
  /^[ \t]*(?:def_|un)?(?:white|welcome|black|block)list_[a-z_]{2,30}[ \t]|^[ \t]*(?:more|all)_spam_to[ \t]/im;
const SENDER_SETTING = /^(un)?(?:(white|welcome)|black|block)list_from$/;

export function isSpamAssassinSettings(text: string): boolean {
  return ANY_LIST_SETTING.test(text) || /^required_(?:score|hits)[ \t]+\d/im.test(text);
}

/**
 * Only the plain sender settings of this list count. The others name recipients, belong on the other list
 * or hold under a condition, as `whitelist_auth` does.
 */
export function spamAssassinItems(text: string, list: ListName): Item[] {
  const items: Item[] = [];
  /** For each pattern, how many items stood above the last setting that took it off the list. */
  const withdrawn = new Map<string, number>();
  const added = new Set<string | null>();
  for (const line of linesOf(text)) {
    const content = line.text.replace(/#.*/, "").toLowerCase();
    const [setting = "", ...words] = content.split(/[\s,]+/).filter(Boolean);
    const [isSenders, withdraws, allows] = SENDER_SETTING.exec(setting) ?? [];
    if (!isSenders || list !== (allows ? "allow" : "deny")) {
      if (content.includes("@") || ANY_LIST_SETTING.test(content)) items.push({ ...line, ...LEFT_OUT });
      continue;
    }
    const entries = words.map(typedEntry);
    const patterns = entries.filter((entry) => entry !== null);
    if (withdraws) {
      for (const pattern of patterns) withdrawn.set(pattern, items.length);
      if (!entries.every((entry) => added.has(entry))) items.push({ ...line, ...LEFT_OUT });
    } else {
      for (const pattern of patterns) added.add(pattern);
      items.push({ ...line, patterns, doubtful: patterns.length < Math.max(1, words.length) });
    }
  }
  return items.map((item, index) => ({
    ...item,
    patterns: item.patterns.filter((pattern) => index >= (withdrawn.get(pattern) ?? 0)),
  }));
}
