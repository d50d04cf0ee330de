import { type Link, readHtml } from "../mail/html/page";
import type { TextPart } from "../mail/mime";
import { addLinks, isRemote } from "./link-tokens";
import { firstWords, lastWords, URL_IN_TEXT } from "./text-tokens";
import type { TokenSet } from "./token-set";
import { runOf } from "./word-run";

const FIRST_WORDS = 400;
/** The end of a long text is where it says who sent it and how to be rid of them. */
const LAST_WORDS = 80;
const OPENING_WORDS = 12;
const MAX_TEXT_PARTS = 20;
const MAX_TAG_NAMES = 40;
const NO_WORDS = runOf([], 0);

export function addBody(tokens: TokenSet, parts: readonly TextPart[]): void {
  const links: Link[] = [];
  const shown = parts.filter(({ shown, text }) => shown && /\S/.test(text));
  // HTML is taken first and the parts share the words, so that harmless text cannot crowd out the rest.
  const taken = new Set(shown.toSorted((a, b) => Number(b.html) - Number(a.html)).slice(0, MAX_TEXT_PARTS));
  const texts = shown
    .filter((part) => taken.has(part))
    .map(({ html, text }) => ({
      text: (html ? addHtml(tokens, text, links) : text).trim(),
      first: NO_WORDS,
      last: NO_WORDS,
    }))
    .filter(({ text }) => text !== "");
  let wordsLeft = FIRST_WORDS;
  // Short parts first, as they leave some of their share to the others.
  for (const [i, part] of texts.toSorted((a, b) => a.text.length - b.text.length).entries()) {
    const share = Math.floor(wordsLeft / (texts.length - i));
    part.first = firstWords(tokens, part.text, share);
    wordsLeft -= part.first.to;
    if (part.first.to === share)
      part.last = lastWords(tokens, part.text, Math.floor(LAST_WORDS / texts.length));
  }
  // The scorer looks at stretches of text, so words are added in reading order.
  for (const [i, { text, first, last }] of texts.entries()) {
    tokens.addWords({ kind: "word" }, first);
    if (i === 0) tokens.addWords({ kind: "opening" }, { ...first, to: Math.min(first.to, OPENING_WORDS) });
    tokens.addWords({ kind: "word" }, last);
    for (const target of text.match(URL_IN_TEXT) ?? []) links.push({ target, text: "" });
    if (text.includes("-----BEGIN PGP MESSAGE-----")) tokens.addSign("encrypted");
  }
  if (wordsLeft === FIRST_WORDS) tokens.addSign("noText");
  addLinks(tokens, links);
}

/** Adds what the markup tells, gathers its links, and returns the text that is seen. */
function addHtml(tokens: TokenSet, source: string, links: Link[]): string {
  const page = readHtml(source);
  for (const tag of [...page.tags].slice(0, MAX_TAG_NAMES)) tokens.add("html", tag.slice(0, 30));
  if (page.tags.has("font")) tokens.addSign("fontTag");
  if (page.hiddenText) tokens.addSign("hiddenText");
  if (page.commentInWord) tokens.addSign("commentInWord");
  if (page.tooComplex) tokens.addSign("tooComplex");
  const remoteImages = page.imageSources.filter(isRemote);
  if (remoteImages.length > 0) tokens.addSign("externalImage");
  for (const link of page.links) links.push(link);
  for (const target of remoteImages) links.push({ target, text: "" });
  return page.text;
}
