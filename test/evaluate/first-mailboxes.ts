// The mailboxes that people have on the day they install a filter, made from one labelled stream.
import { readFileSync } from "node:fs";
import type { StreamEntry } from "./streams";

/** `text` stands in for the file where the message was changed. */
type Mail = StreamEntry & { place: number; text?: string };

const NEW_MESSAGES = 1500;
const MISFILED_SHARE = 0.03;
const PADDING_WORDS = 80;

const isJunk = ({ label }: Mail) => label === "spam";
const isGood = (mail: Mail) => !isJunk(mail);

export function textOf(mail: Mail): string {
  return mail.text ?? readFileSync(mail.path, "latin1").replace(/^From .*\n/, "");
}

function under(headers: string[], mail: Mail): Mail {
  return { ...mail, text: [...headers, textOf(mail)].join("\n") };
}

/** As SpamAssassin marks mail, with its report in a header. */
export function stamped(mail: Mail, caught: boolean): Mail {
  const score = (caught ? 7 : -1) + (mail.place % 40) / 10;
  const rules = caught ? "BAYES_99,URIBL_BLACK,RDNS_NONE" : "BAYES_00,DKIM_VALID,SPF_PASS";
  return under(
    [
      `X-Spam-Status: ${caught ? "Yes" : "No"}, score=${score.toFixed(1)} required=5.0 tests=${rules}`,
      `X-Spam-Level: ${"*".repeat(Math.max(0, score))}`,
      ...(caught ? ["X-Spam-Flag: YES"] : []),
    ],
    mail,
  );
}

function rerouted(mail: Mail): Mail {
  const relay = `in${mail.place % 3}.provider.test`;
  return under(
    [
      "Delivered-To: me@provider.test",
      `Received: from ${relay} ([192.0.2.${mail.place % 3}]) by mailbox.provider.test with LMTP`,
      `Received: from edge.provider.test (edge.provider.test [203.0.113.9]) by ${relay} with ESMTPS`,
      "Authentication-Results: edge.provider.test; spf=pass; dkim=none; dmarc=none",
    ],
    mail,
  );
}

/** Appended text shows only in plain mail. */
function padded(mail: Mail, donor: Mail): Mail {
  const text = textOf(mail);
  if (/^content-t.*(multipart|html|base64)/im.test(text)) return mail;
  const [, ...body] = textOf(donor).split(/\n\r?\n/);
  const words = body.join(" ").match(/\b[a-z]{2,12}\b/gi) ?? [];
  return { ...mail, text: `${text}\n\n${words.slice(0, PADDING_WORDS).join(" ")}\n` };
}

/** Evenly spread messages of `side`, as many as make up the misfiled share of `otherSide`. */
function strays(side: Mail[], otherSide: Mail[]): Mail[] {
  const step = Math.round(side.length / (otherSide.length * MISFILED_SHARE));
  return side.filter((_, index) => (index + 1) % step === 0);
}

/** For each case, the folders to train from and the new mail. The stream's first half is the past. */
export function firstMailboxes(
  stream: readonly StreamEntry[],
): Record<string, () => { folders: Mail[]; fresh: Mail[] }> {
  const all = stream.map((entry, place) => ({ ...entry, place }));
  const half = Math.floor(all.length / 2);
  const [past, fresh] = [all.slice(0, half), all.slice(half, half + NEW_MESSAGES)];
  const [good, junk] = [past.filter(isGood), past.filter(isJunk)];
  return {
    tidy: () => ({ folders: past, fresh }),
    "little-junk": () => ({ folders: [...good, ...junk.slice(-30)], fresh }),
    "little-good": () => ({ folders: [...good.slice(-50), ...junk], fresh }),
    misfiled() {
      const wrong = new Set([...strays(junk, good), ...strays(good, junk)]);
      const swapped = (mail: Mail) => ({ ...mail, label: isJunk(mail) ? "ham" : "spam" });
      return { folders: past.map((mail) => (wrong.has(mail) ? swapped(mail) : mail)), fresh };
    },
    "server-stamped": () => ({
      folders: past.map((mail) => stamped(mail, isJunk(mail))),
      fresh: fresh.map((mail) => stamped(mail, false)),
    }),
    "new-route"() {
      const change = Math.ceil(good.length * 0.98);
      const since = [...good.slice(change), ...junk.slice(-200)];
      return { folders: [...good.slice(0, change), ...since.map(rerouted)], fresh: fresh.map(rerouted) };
    },
    padded() {
      const donors = all.slice(half).filter(isGood).reverse();
      const pad = (mail: Mail) => (isJunk(mail) ? padded(mail, donors[mail.place % donors.length]) : mail);
      return { folders: past, fresh: fresh.map(pad) };
    },
  };
}
