import { readFileSync } from "node:fs";
import { spamAssassinStream } from "../evaluate/streams";

/** A stretch of the SpamAssassin stream, as a mail server would hold it: without mbox `From ` lines. */
export function corpus(from, to) {
  return spamAssassinStream()
    .slice(from, to)
    .map(({ label, path }) => ({
      junk: label === "spam",
      raw: Buffer.from(readFileSync(path, "latin1").replace(/^From .*\n/, ""), "latin1"),
    }));
}

export const goodOf = (messages) => messages.filter(({ junk }) => !junk).map(({ raw }) => raw);
export const junkOf = (messages) => messages.filter(({ junk }) => junk).map(({ raw }) => raw);
