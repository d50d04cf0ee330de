import { expect, test } from "vitest";
import { htmlMail, textsOf } from "../made-mail";
import { HIDDEN, SEEN } from "./html-examples";

const wordsOf = (html) => textsOf(htmlMail(html), "word");
const signsOf = (html) => textsOf(htmlMail(html), "sign");

test.each(SEEN)("reads %s", async (html) => {
  expect(await wordsOf(html)).toEqual(["seen"]);
  expect(await signsOf(html)).not.toContain("hiddenText");
});

test.each(HIDDEN)("leaves out what is hidden in %s", async (html) => {
  expect(await wordsOf(html)).toEqual(["seen"]);
  expect(await signsOf(html)).toContain("hiddenText");
});

test.each([
  '<p style="color:#fff;background:url(cid:a)">seen',
  '<table background="https://a.test/a.png"><td><font color=white>seen',
  '<p style="color:#fff;text-shadow:0 0 2px #000">seen',
  '<p style="color:color-mix(in srgb,#fff,#fff)">seen',
  '<style media="(max-width:500px)">p{display:none}</style><p>seen',
])("counts as seen what it cannot tell: %s", async (html) => {
  expect(await wordsOf(html)).toEqual(["seen"]);
});

test.each([
  ['ch<div style="display:inline">ea</div>p', ["cheap"]],
  ['ch<br hidden>e<i style="font-size:0"> x </i>ap', ["cheap"]],
  ['buy<font color="#fff">x</font>now', ["buy", "now", "buy now"]],
  ['<a style="padding:0 8px">buy</a><a>now</a>', ["buy", "now", "buy now"]],
])("words begin and end as they look in %s", async (html, words) => {
  expect(await wordsOf(html)).toEqual(words);
});

test("an image gives its alt text, unless the image is hidden", async () => {
  expect(await wordsOf('<p style="font-size:0;color:#fff"><img src=a.png alt="caf&eacute;">')).toEqual([
    "café",
  ]);
  expect(await wordsOf("<img alt=a hidden><img alt=b width=1 height=1><p hidden><img alt=c>")).toEqual([]);
});

test("past the limit on style rules, text counts as seen", async () => {
  const html = `<style>p{display:none}${".a{top:0}".repeat(6000)}p{display:block}</style><p>seen`;
  expect(await wordsOf(html)).toEqual(["seen"]);
  expect(await signsOf(html)).toContain("tooComplex");
});
