// Runs in a page of Thunderbird: each step of reading a message, as Chaff does it and as others would.
import parseCss from "css-tree/parser";
import { parseDocument } from "htmlparser2";
import { parse as parse5 } from "parse5";
import PostalMime from "postal-mime";
import { analyse } from "../../../src/engine/analyse";
import { parseDeclarations } from "../../../src/engine/mail/css/declarations";
import { parseStyleSheet } from "../../../src/engine/mail/css/style-sheet";
import { readHtml } from "../../../src/engine/mail/html/page";
import { parseHtml } from "../../../src/engine/mail/html/parse";
import { readMail } from "../../../src/engine/mail/mime";
import { newsletter } from "./newsletter";

const distinct = (texts) => [...new Set(texts)];
const STEPS = {
  "the whole message: Chaff": ({ raw }) => analyse(raw, { ignoredWords: [] }),
  "MIME: Chaff": ({ raw }) => readMail(raw),
  "MIME: postal-mime": ({ raw }) => PostalMime.parse(raw),
  "HTML to seen text: Chaff": ({ html }) => readHtml(html),
  "HTML to a tree: Chaff": ({ html }) => parseHtml(html),
  "HTML to a tree: htmlparser2": ({ html }) => parseDocument(html),
  "HTML to a tree: parse5": ({ html }) => parse5(html),
  "HTML to a tree: DOMParser": ({ html }) => new DOMParser().parseFromString(html, "text/html"),
  "CSS: Chaff": ({ css, inlineStyles }) => [
    parseStyleSheet(css),
    distinct(inlineStyles).map(parseDeclarations),
  ],
  "CSS: css-tree": ({ css, inlineStyles }) => [
    parseCss(css, { parseRulePrelude: false }),
    distinct(inlineStyles).map((style) => parseCss(style, { context: "declarationList" })),
  ],
};

/** Milliseconds a message for each step. Each message counts with its best pass, which a busy machine disturbed least. */
globalThis.timeSteps = async (passes: number) => {
  const messages = Array.from({ length: 10 }, (_, seed) => newsletter(seed));
  const steps = Object.entries(STEPS).map(([name, step]) => ({
    name,
    step,
    best: messages.map(() => Infinity),
  }));
  for (let pass = 0; pass < passes; pass++) {
    for (const { step, best } of steps) {
      for (const [i, message] of messages.entries()) {
        const start = performance.now();
        await step(message);
        best[i] = Math.min(best[i], performance.now() - start);
      }
    }
  }
  const mean = (times) => Number((times.reduce((sum, time) => sum + time) / times.length).toFixed(2));
  return Object.fromEntries(steps.map(({ name, best }) => [name, mean(best)]));
};
