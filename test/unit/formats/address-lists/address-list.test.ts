import { expect, test } from "vitest";
import { readAddressList, writeAddressList } from "../../../../src/formats/address-lists/address-list";
import { SAVED_AS } from "../helpers";

const PATTERNS = ["ann@example.org", "rené@example.net", "@shop.example"];
const LISTS = {
  "one a line": "ann@example.org\nrené@example.net\n@shop.example\n",
  "pasted on one line": "Ann@Example.ORG, RENÉ@example.net; *@shop.example ann@example.org\n",
  "with names": '"Lee, Ann" <ann@example.org>, René <rené@example.net>\n# shops\n@shop.example\n',
  "links and quotes": "mailto:ann@example.org\n'rené@example.net' (René)\n\u200b@shop.example.\n",
  "CSV without a header": '"Lee, Ann","ann@example.org"\nRené,rené@example.net\n,\nShop,@shop.example\n',
  "CSV with semicolons, a title and empty rows":
    "My mail contacts;;\n;;\nName;E-Mail;Ort\nLee, Ann;ann@example.org;Köln\n;;\nRené;rené@example.net;\nShop;'@shop.example;\n",
  "a column with a header": "Email\nann@example.org\nrené@example.net\n@shop.example\n",
  "an address book with notes":
    'Name\tPrimary Email\tSecondary Email\tHome Address\tNotes\nAnn\tann@example.org\trené@example.net\t1 High St\t"Never write to\nboss@example.com"\nShop\t\t@shop.example\t\t\n',
  "Google's contacts":
    "Name,E-mail 1 - Label,E-mail 1 - Value\nAnn,* Home,ann@example.org ::: rené@example.net\nShop,,@shop.example\n",
  vCards:
    'BEGIN:VCARD\nVERSION:3.0\nFN:Ann\nNOTE:ask boss@example.com\nEMAIL;TYPE="a:b":ann@exam\n ple.org\nitem1.email:rené@example.net\nEND:VCARD\nBEGIN:VCARD\nEMAIL;ENCODING=QUOTED-PRINTABLE:=40shop.example\nEND:VCARD\n',
};

test.each(Object.entries(LISTS))("a list given as %s reads the same however it is saved", (_, text) => {
  const clean = { patterns: PATTERNS, notUnderstood: [] };
  expect(readAddressList(text)).toEqual(clean);
  for (const [way, save] of Object.entries(SAVED_AS)) expect(readAddressList(save(text)), way).toEqual(clean);
});

test("lines that are not understood are shown with their numbers, and the rest is kept", () => {
  expect(
    readAddressList("Friends\nann@example.org\n\nbob@@example.org\nbob @example.org\n@bob\nexample.org"),
  ).toEqual({
    patterns: ["ann@example.org"],
    notUnderstood: [
      { line: 1, text: "Friends" },
      { line: 4, text: "bob@@example.org" },
      { line: 5, text: "bob @example.org" },
      { line: 6, text: "@bob" },
      { line: 7, text: "example.org" },
    ],
  });
});

test("a row's number counts the lines inside quoted cells", () => {
  const { notUnderstood } = readAddressList('Name,Email\n"Ann\nLee",ann@example.org\nBob,none\n');
  expect(notUnderstood).toEqual([{ line: 4, text: "Bob, none" }]);
});

test("an address in a display name is not taken", () => {
  const { patterns } = readAddressList('"boss@good.test" <x@bad.test>\nboss@good.test <y@bad.test>');
  expect(patterns).toEqual(["x@bad.test", "y@bad.test"]);
});

test("a heading in the middle of a list loses none of the addresses around it", () => {
  const { patterns } = readAddressList("a@example.org\nMore mail\nb@example.org\n");
  expect(patterns).toEqual(["a@example.org", "b@example.org"]);
});

test("an exported list reads back whole, and no cell starts a formula", () => {
  const odd = ["=1+1@example.org", "+a@example.org", "-a@example.org", "'a@example.org", "a|b@example.org"];
  const patterns = [...PATTERNS, ...odd, `md5:${"0a".repeat(16)}`];
  const csv = writeAddressList(
    patterns.map((pattern) => ({ list: "allow", pattern, origin: "manual", time: 0 })),
  );
  expect(csv).not.toMatch(/(^|,)"?[=+\-@]/m);
  expect(readAddressList(Buffer.from(csv))).toEqual({ patterns, notUnderstood: [] });
  expect(readAddressList(writeAddressList([]))).toEqual({ patterns: [], notUnderstood: [] });
});
