import * as v from "valibot";

export const MAX_LIST_ENTRIES = 200_000;

/** An entry that qsf kept only as a digest is this prefix and the MD5, in hex, of an address or @domain. */
export const MD5_PREFIX = "md5:";

export const listNameSchema = v.picklist(["allow", "deny"]);

/** The firmest first. */
export const ENTRY_ORIGINS = ["manual", "import", "notJunk", "training", "recipient"] as const;

export const listEntrySchema = v.object({
  list: listNameSchema,
  /** A lower-case address, an @domain, a digest of either, an @*.domain, or `name:` and a folded name. */
  pattern: v.pipe(v.string(), v.minLength(1), v.maxLength(320)),
  origin: v.picklist(ENTRY_ORIGINS),
  /** 0 where the file that it came from did not say. */
  time: v.number(),
});

export type ListName = v.InferOutput<typeof listNameSchema>;
export type ListEntry = v.InferOutput<typeof listEntrySchema>;
export type EntryId = Pick<ListEntry, "list" | "pattern">;

const LABEL = String.raw`[\p{L}\p{N}_](?:[\p{L}\p{N}\p{M}_-]*[\p{L}\p{N}\p{M}])?`;
const PATTERN = new RegExp(String.raw`^[^\s\p{C}@<>(),;:"\\[\]]*@${LABEL}(?:\.${LABEL})*$`, "u");

/** The stored form of an address or @domain, or null if the text is neither. */
export function toPattern(text: string): string | null {
  const pattern = text.trim().toLowerCase();
  return pattern.length <= 320 && PATTERN.test(pattern) ? pattern : null;
}

export function domainPattern(address: string): string {
  return address.slice(address.lastIndexOf("@"));
}

export function entryKey({ list, pattern }: EntryId): string {
  return `${list} ${pattern}`;
}

export function wasLearned({ origin }: ListEntry): boolean {
  return origin !== "manual" && origin !== "import";
}

/** Chaff added it without a word from the user on that sender. */
export function isAutomatic({ origin }: ListEntry): boolean {
  return origin === "training" || origin === "recipient";
}

export function onOtherList({ list, pattern }: EntryId): EntryId {
  return { list: list === "allow" ? "deny" : "allow", pattern };
}
