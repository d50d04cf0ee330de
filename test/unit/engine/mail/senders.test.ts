import { expect, test } from "vitest";
import { analysed, mail, textsOf } from "../made-mail";

test.each([
  "eva.lind(at work) @ example.org",
  "eva . lind@(the firm)example . org",
  "Eva(a \\) b) <eva.lind(her box)@example.org(its host)>",
  "< eva.lind @ example.org >",
  "Eva @ Work <eva.lind@example.org>",
  "Eva@Work <eva.lind@example.org>",
  "Lind, Eva <eva.lind@example.org>",
  "Eva :-( <eva.lind@example.org>",
  "Eva :-( <eva.lind@example.org> :-)",
  'Eva 5" <eva.lind@example.org>',
  '"Eva "the boss" Lind" <eva.lind@example.org>',
  '"Eva\\" <eva.lind@example.org>',
  '"Eva <eva.lind@example.org>"',
  "'eva.lind@example.org' <eva.lind@example.org>",
  "Eva [mailto:eva.lind@example.org]",
  "<@relay.test:eva.lind@example.org>",
  "Team: eva.lind@example.org;",
  "=?utf-8?Q?Eva_=3Ceva.lind=40example.org=3E?=",
])("From: %s names its sender", async (from) => {
  expect((await analysed(mail([`From: ${from}`]))).facts.from).toEqual(["eva.lind@example.org"]);
});

test.each(["saved by a backup tool", " indented", "two stray\nlines"])(
  "headers are found after the stray line %j",
  async (stray) => {
    const raw = mail(
      [stray, "From: eva@example.org", "Subject: Lunch", "Content-Transfer-Encoding: base64"],
      btoa("soup"),
    );
    expect((await analysed(raw)).facts).toMatchObject({
      from: ["eva@example.org"],
      headers: { subject: "Lunch" },
    });
    expect(await textsOf(raw, "word")).toEqual(["lunch", "soup"]);
  },
);

test("both spellings of an international domain are one sender and one token", async () => {
  const raw = mail(["From: eva@müller.example <eva@xn--mller-kva.example>", "Reply-To: eva@müller.example"]);
  expect((await analysed(raw)).facts.from).toHaveLength(1);
  expect(await textsOf(raw, "header", "from")).toContain("xn--mller-kva.example");
  expect(await textsOf(raw, "sign")).toEqual(["punycodeName"]);
});
