import { readFileSync } from "node:fs";
import { spamAssassinStream } from "./streams";

export interface ListMessage {
  /** The List-Id, or empty. */
  label: string;
  raw: Uint8Array;
}

const MESSAGES_FOR_A_BUCKET = 50;

/** The good mail of the SpamAssassin stream: from lists large enough for a bucket, from other lists, from none. */
export function listMail(): Record<"large" | "small" | "unlisted", ListMessage[]> {
  const mail = spamAssassinStream()
    .filter(({ label }) => label === "ham")
    .map(({ path }) => readFileSync(path))
    .map((raw) => ({ label: idIn(raw, "list-id"), raw }));
  const sizes = new Map<string, number>();
  for (const { label } of mail) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const listed = mail.filter(({ label }) => label !== "");
  const isLarge = ({ label }: ListMessage) => (sizes.get(label) as number) >= MESSAGES_FOR_A_BUCKET;
  return {
    large: listed.filter(isLarge),
    small: listed.filter((message) => !isLarge(message)),
    unlisted: mail.filter(({ label }) => label === ""),
  };
}

/** The mail of the lists, each message cut down to its subject and body. */
export function bucketStream(): Record<"large" | "small", ListMessage[]> {
  const { large, small } = listMail();
  const cut = ({ label, raw }: ListMessage) => ({ label, raw: subjectAndBody(raw) });
  return { large: large.map(cut), small: small.map(cut) };
}

/** Without the headers that name the list. Those that say how to read the body stay. */
function subjectAndBody(raw: Uint8Array): Uint8Array {
  const { headers, body } = partsOf(raw);
  const kept = headers.filter((header) => /^(subject|content-type|content-transfer-encoding):/i.test(header));
  return Buffer.from(`${kept.join("\n")}\n\n${body}`, "latin1");
}

/** What stands in angle brackets in a header such as From or List-Id, or else all of it. */
export function idIn(raw: Uint8Array, name: string): string {
  const header = partsOf(raw).headers.find((each) => each.toLowerCase().startsWith(`${name}:`));
  const value = header?.slice(name.length + 1) ?? "";
  return (/<([^>]+)>/.exec(value)?.[1] ?? value).trim().toLowerCase().replace(/\s+/g, "-");
}

function partsOf(raw: Uint8Array): { headers: string[]; body: string } {
  const text = Buffer.from(raw).toString("latin1");
  const end = text.indexOf("\n\n");
  return { headers: text.slice(0, end).split(/\n(?![ \t])/), body: text.slice(end + 2) };
}
