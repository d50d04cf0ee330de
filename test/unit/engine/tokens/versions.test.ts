// Each fixture is the identity and the tokens that a released tokeniser gave one message. None is ever changed.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TOKENISER_VERSION } from "../../../../src/engine/tokens/token-hash";
import { analysed } from "../made-mail";

const fixture = (name) => readFileSync(new URL(`../../../fixtures/${name}`, import.meta.url));
const linesOf = (version) => fixture(`tokens/version-${version}.txt`).toString().trim().split("\n");
const { identity, tokens } = await analysed(fixture("mail/newsletter.eml"));
const present = [identity, ...tokens].map(String);

test("the tokeniser gives what its version stands for", () => {
  expect(present).toEqual(linesOf(TOKENISER_VERSION));
});

test("a lesson of tokeniser 2 is of the same message, and its tokens still count", () => {
  expect(present).toEqual(expect.arrayContaining(linesOf(2)));
});
