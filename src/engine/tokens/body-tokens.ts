import { type AttachedText, textsOfDataPictures } from "../mail/attached-text";
import { type Link, readHtml } from "../mail/html/page";
import type { TextPart } from "../mail/mime";
import type { Analysis } from "./analysis";
import { PGP_MESSAGE } from "./attachment-tokens";
import { addLinks, isRemote } from "./link-tokens";
import { firstWords, lastWords, readableText, URL_IN_TEXT } from "./text-tokens";
import type { TokenSet } from "./token-set";
import { runOf } from "./word-run";

const FIRST_WORDS = 400;
/** The end of a long text is where it says who sent it and how to be rid of them. */
const LAST_WORDS = 80;
const OPENING_WORDS = 12;
const MAX_TEXT_PARTS = 20;
const MAX_TAG_NAMES = 40;
/** Of all attachments together: enough for an offer, and too few to outvote a letter. */
const ATTACHED_WORDS = 100;
const NO_WORDS = runOf([], 0);

/**
 * Returns the text that is seen, the sites that its links and pictures lead to, and where the tokens of attached text
 * stand. A text that `isWithheld`, by encryption or by a bounce, is not missing.
 */
export function addBody(
  tokens: TokenSet,
  parts: readonly TextPart[],
  attached: readonly AttachedText[],
  isWithheld: boolean,
): { text: string; sites: Set<string>; attached: Analysis["attached"] } {
  const links: Link[] = [];
  const pictures: string[] = [];
  const shown = parts.filter(({ shown, text }) => shown && /\S/.test(text));
  // HTML is taken first and the parts share the words, so that harmless text cannot crowd out the rest.
  const taken = new Set(shown.toSorted((a, b) => Number(b.html) - Number(a.html)).slice(0, MAX_TEXT_PARTS));
  const texts = shown
    .filter((part) => taken.has(part))
    .map(({ html, text }) => ({
      text: readableText(tokens, html ? addHtml(tokens, text, links, pictures) : text).trim(),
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
    addLinksIn(text, links);
    if (text.includes(PGP_MESSAGE)) tokens.addSign("encrypted");
  }
  if (wordsLeft === FIRST_WORDS && !isWithheld) tokens.addSign("noText");
  const start = tokens.size;
  addAttachedTexts(
    tokens,
    pictures.length > 0 ? [...textsOfDataPictures(pictures), ...attached] : attached,
    links,
  );
  const end = tokens.size;
  return {
    text: texts.map(({ text }) => text).join("\n"),
    sites: addLinks(tokens, links),
    attached: end > start ? { start, end } : undefined,
  };
}

function addAttachedTexts(tokens: TokenSet, attached: readonly AttachedText[], links: Link[]): void {
  let wordsLeft = ATTACHED_WORDS;
  for (const [i, each] of attached.toSorted((a, b) => a.text.length - b.text.length).entries()) {
    const text = readableText(tokens, each.text);
    const words = firstWords(tokens, text, Math.floor(wordsLeft / (attached.length - i)));
    tokens.addWords({ kind: "word" }, words);
    wordsLeft -= words.to;
    for (const link of each.links) links.push(link);
    addLinksIn(text, links);
  }
}

function addLinksIn(text: string, links: Link[]): void {
  for (const target of text.match(URL_IN_TEXT) ?? []) links.push({ target, text: "" });
}

/** Adds what the markup tells, gathers its links and the pictures that it holds, and returns the text that is seen. */
function addHtml(tokens: TokenSet, source: string, links: Link[], pictures: string[]): string {
  const page = readHtml(source);
  for (const tag of [...page.tags].slice(0, MAX_TAG_NAMES)) tokens.add("html", tag.slice(0, 30));
  if (page.tags.has("font")) tokens.addSign("fontTag");
  if (page.hiddenText) tokens.addSign("hiddenText");
  if (page.commentInWord) tokens.addSign("commentInWord");
  if (page.tooComplex) tokens.addSign("tooComplex");
  for (const link of page.links) links.push(link);
  for (const target of page.imageSources) {
    if (target.startsWith("data:")) pictures.push(target);
    else if (isRemote(target)) {
      tokens.addSign("externalImage");
      links.push({ target, text: "" });
    }
  }
  return page.text;
}
