// The kernel gives the same as JavaScript and as WebAssembly.
import fc from "fast-check";
import { beforeAll, expect, test, vi } from "vitest";
import { compileKernel } from "../../../../scripts/compile-kernel";
import { analyse } from "../../../../src/engine/analyse";
import { hashToken } from "../../../../src/engine/tokens/token-hash";
import { runOf, runOfProse, runOfWords } from "../../../../src/engine/tokens/word-run";
import { wordsAndMarksOf, wordsOf } from "../../../../src/engine/tokens/words";
import { corpus } from "../../../support/corpus";

const forms = {};
let messages;

async function loadEngine(module) {
  vi.resetModules();
  if (module) (await import("../../../../src/engine/kernel/compiled")).useCompiledKernel(module);
  return {
    ...(await import("../../../../src/engine/analyse")),
    ...(await import("../../../../src/engine/tokens/token-set")),
    ...(await import("../../../../src/engine/model/model")),
    ...(await import("../../../../src/engine/junk/raw-score")),
    ...(await import("../../../../src/engine/kernel/new-table")),
  };
}

/** Grows the table several times, and takes cells out of it again. */
function trained({ Model }) {
  const model = new Model();
  for (const [n, { tokens, category }] of messages.entries()) model.learn(tokens, category, 1 + (n % 3), n);
  for (const { tokens, category } of messages.slice(0, 60)) model.unlearn(tokens, category, 2);
  model.addCount(12_345, 4, 7);
  return model;
}

beforeAll(async () => {
  forms.script = await loadEngine();
  forms.compiled = await loadEngine(new WebAssembly.Module(await compileKernel()));
  messages = await Promise.all(
    corpus(0, 200).map(async ({ raw, junk }) => ({
      ...(await analyse(raw, { ignoredWords: [] })),
      category: Number(junk),
    })),
  );
  const long = Float64Array.from(new Set(messages.flatMap(({ tokens }) => [...tokens])));
  messages.push({ tokens: long, category: 1 }, { tokens: new Float64Array(0), category: 0 });
}, 180_000);

test("a large table lies in a WebAssembly memory only once the module is there", () => {
  const ownsItsBuffer = ({ newTable }) => newTable(100_000).hashes.byteOffset === 0;
  expect([ownsItsBuffer(forms.script), ownsItsBuffer(forms.compiled)]).toEqual([true, false]);
});

test("both forms store the same bytes, and each loads the other's", () => {
  const [script, compiled] = [trained(forms.script), trained(forms.compiled).copy()];
  const stored = (model) => {
    const { buffer, ...rest } = model.snapshot();
    return { ...rest, bytes: Buffer.from(buffer).toString("base64") };
  };
  expect(stored(compiled)).toEqual(stored(script));
  const loaded = [new forms.compiled.Model(script.snapshot()), new forms.script.Model(compiled.snapshot())];
  for (const { tokens } of messages.slice(-20)) {
    for (const model of loaded) expect(model.lookUp(tokens, 5).join()).toBe(script.lookUp(tokens, 5).join());
  }
});

test("both forms give the same scores and pulls", () => {
  const [script, compiled] = [forms.script, forms.compiled].map((form) => {
    const knowledge = { own: trained(form), sources: [] };
    return messages.flatMap((message) => {
      const pulls = new Float64Array(message.tokens.length);
      return [form.rawScore(knowledge, message, pulls).score, ...pulls];
    });
  });
  expect(Math.max(...script.slice(0, 1000).map(Math.abs))).toBeGreaterThan(1);
  // A logarithm may differ in its last bit.
  expect(compiled.filter((value, i) => !(Math.abs(value - script[i]) < 1e-12))).toEqual([]);
});

test("both forms find the same tokens, also in messages that are read at once", async () => {
  const options = { ignoredWords: ["the"], named: true, occurrences: true };
  const mail = corpus(0, 60).map(({ raw }) => raw);
  const inTurn = [];
  for (const raw of mail) inTurn.push(await forms.script.analyse(raw, options));
  expect(await Promise.all(mail.map((raw) => forms.compiled.analyse(raw, options)))).toEqual(inTurn);
});

test.each(["script", "compiled"])("as %s, words of any script and number get their stored hashes", (form) => {
  const words = ["é", "日本", "😀", "𠮷".repeat(15), ...Array.from({ length: 20_000 }, (_, n) => `w${n}`)];
  const set = new forms[form].TokenSet(new Set(), []);
  set.addWords({ kind: "word" }, runOf(["é", "𠮷".repeat(16)]));
  set.addWords({ kind: "word" }, runOf(words));
  expect(set.size).toBe(2 * words.length - 1);
  expect([...set.toTokens()]).toEqual(set.named.map(hashToken));
  expect(set.occurrences().slice(0, 2)).toEqual([2, 1]);
});

// Where tokens are named, patterns split the text. Everywhere else the kernel does.
test.each(["script", "compiled"])(
  "as %s, mail gets the same tokens whether they are named or not",
  async (form) => {
    for (const { raw } of corpus(200, 500)) {
      const { named, ...expected } = await forms[form].analyse(raw, { ignoredWords: [], named: true });
      expect(await forms[form].analyse(raw, { ignoredWords: [] })).toEqual(expected);
    }
  },
);

test.each(["script", "compiled"])("as %s, the kernel splits any text as the patterns do", (form) => {
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code).toLowerCase());
  const scrap = fc.oneof(fc.constantFrom(...ascii), fc.constantFrom("a", "9", " ", ..."'._-!"));
  const foreign = fc.constantFrom("", "", "é", "€€", "£", "漢_a", "漢-字", "😀", "\x80");
  const piece = fc.tuple(fc.string({ unit: scrap, maxLength: 30 }), foreign).map((parts) => parts.join(""));
  const tokensOf = (run) => {
    const set = new forms[form].TokenSet(new Set());
    set.addWords({ kind: "word" }, run);
    return { count: set.countWords(run), tokens: set.toTokens(), occurrences: set.occurrences() };
  };
  const splitsAlike = (pieces, from, to) => {
    for (const [runFor, split] of [
      [runOfProse, wordsAndMarksOf],
      [runOfWords, wordsOf],
    ]) {
      const joined = { ...runFor(""), text: pieces.map((each) => runFor(each).text).join(" "), from, to };
      const words = pieces.flatMap(split);
      expect(tokensOf(joined)).toEqual({ ...tokensOf(runOf(words.slice(from, to))), count: words.length });
    }
  };
  const property = fc.property(fc.array(piece, { maxLength: 4 }), fc.nat(3), fc.nat(40), splitsAlike);
  fc.assert(property, { numRuns: 1500, seed: 1 });
});
