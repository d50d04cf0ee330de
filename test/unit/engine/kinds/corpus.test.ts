import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { personalAndListMail } from "../../../evaluate/kinds";

test("at most 1% of SpamAssassin's personal and discussion mail gets a kind", async () => {
  const mail = personalAndListMail();
  let withKind = 0;
  for (const { path } of mail) if ((await analyse(readFileSync(path), { ignoredWords: [] })).kind) withKind++;
  expect(mail.length).toBeGreaterThan(3000);
  expect(withKind / mail.length).toBeLessThanOrEqual(0.01);
}, 120_000);
