import { readFileSync } from "node:fs";
import { analyse } from "../../src/engine/analyse";
import { readIndex, spamAssassinStream } from "./streams";

const LABELS = ["newsletter", "notification", "none"];

/** The corpus has no such labels. Its easy good mail is personal or from discussion lists, but for the news feeds. */
export function personalAndListMail() {
  return spamAssassinStream()
    .filter(
      ({ path }) => /easy-ham-\d/.test(path) && !/^From: .*rssfeeds@/m.test(readFileSync(path, "latin1")),
    )
    .map(({ path }) => ({ label: "none", path }));
}

/** Prints `LABEL KIND REASON` for each message, and the figures on standard error. */
export async function evaluateKinds(index?: string): Promise<void> {
  const stream = index ? readIndex(index) : personalAndListMail();
  const stray = stream.find(({ label }) => !LABELS.includes(label));
  if (stray) throw new Error(`${stray.path} is labelled ${stray.label}, not one of ${LABELS.join(", ")}.`);
  const outcomes = [];
  for (const { label, path } of stream) {
    const { kind, kindReason } = await analyse(readFileSync(path), { ignoredWords: [] });
    outcomes.push({ label, found: kind ?? "none" });
    console.log(`${label} ${kind ?? "none"} ${kindReason}`);
  }
  for (const label of LABELS) {
    const all = outcomes.filter((each) => each.label === label);
    const counts = LABELS.map((kind) => `${all.filter(({ found }) => found === kind).length} ${kind}`);
    if (all.length > 0) console.error(`${all.length} labelled ${label}: ${counts.join(", ")}`);
  }
}
