import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import {
  readAddressFile,
  readAddressList,
  writeAddressList,
} from "../../../../src/formats/address-lists/address-list";
import { failure, SAVED_AS } from "../helpers";
import { LISTS, PATTERNS, thunderbirdRow } from "./samples";

/** The entries, and the numbers of the lines that were reported. */
function outcome(input, list = "allow") {
  const { patterns, notUnderstood } = readAddressList(input, list);
  return [patterns, notUnderstood.map(({ line }) => line)];
}

test.each(Object.entries(LISTS))("a list given as %s reads the same however it is saved", (_, text) => {
  const clean = { patterns: PATTERNS, notUnderstood: [] };
  expect(readAddressList(text)).toEqual(clean);
  for (const [way, save] of Object.entries(SAVED_AS)) expect(readAddressList(save(text)), way).toEqual(clean);
});

test("lines that are not understood are shown with their numbers, and the rest is kept", () => {
  expect(
    readAddressList("Friends\nann@example.org\n\nbob@@example.org\nbob @example.org\n@bob\nco.uk"),
  ).toEqual({
    patterns: ["ann@example.org"],
    notUnderstood: [
      { line: 1, text: "Friends" },
      { line: 4, text: "bob@@example.org" },
      { line: 5, text: "bob @example.org" },
      { line: 6, text: "@bob" },
      { line: 7, text: "co.uk" },
    ],
  });
});

test.each([
  ...["bob@example,com", "bob@example", "bob@example.con", "bob@example. com", "bob@ example.com"],
  ...[
    "bob@mail,example.com",
    "bob@example.co,uk",
    "bob@example..com",
    "bob at example.com",
    "bob(at)example.com",
  ],
  ...["news*@example.net", "bob?@example.net", "@*example.org", "@a.*.org", ".example.org", "bob@*"],
  ...[
    "renÃ©@example.net",
    "https://example.org/@bob.lee",
    "example.org/@bob.me",
    "www.example.org",
    "bob.lee",
  ],
])("%s can never match, or is no entry, and is reported", (slip) => {
  expect(outcome(`ann@example.org\n${slip}\n`)).toEqual([["ann@example.org"], [2]]);
  expect(outcome(`ann@example.org; ${slip}`)).toEqual([["ann@example.org"], [1]]);
});

test.each([
  ["ann@example.org, example.net", ["ann@example.org", "@example.net"], []],
  ["gmail.com\nmail.example\nann@example.org", ["@gmail.com", "@mail.example", "ann@example.org"], []],
  [
    "a@example.org, example.org\nb@example.net, example.net",
    ["a@example.org", "@example.org", "b@example.net", "@example.net"],
    [],
  ],
  ["ann@gov.uk, @nhs.uk", ["ann@gov.uk", "@nhs.uk"], []],
  ["Safe senders\nann@example.org\n\nBlocked senders:\nbob@example.org", ["ann@example.org"], [5]],
  ["# blacklist\nbob@example.org\n[Whitelist]\nann@example.org", ["ann@example.org"], [2]],
  ["Name,Email,Notes\nBob,,boss@example.org\nCy,,ask x@example.org", [], [2, 3]],
  [
    "Nom,Adresse électronique,Adresse,Notes\nAnn,ann@example.org,1 rue,x@example.org",
    ["ann@example.org"],
    [],
  ],
  ["Shop.com <news@example.org>", ["news@example.org"], []],
  ["<root@printer>, root@localhost", ["root@printer", "root@localhost"], []],
  ["ann@example.org、bob@例え.jp", ["ann@example.org", "bob@例え.jp"], []],
  ["Ann, ann@example.org, example.net", ["ann@example.org"], [1]],
  ["ann@example.org (not bob@example.org)", ["ann@example.org"], [1]],
  ["ann@example.org via Club <club@example.net>", ["club@example.net"], [1]],
  ["ann@example.org OK\nbob@example.org REJECT go away", ["ann@example.org"], [2]],
  ["Sender,List\nann@example.org,allow\nbob@example.org,Blocked", ["ann@example.org"], [3]],
  [
    "Contacts of me@example.com\nName,Email,Notes\nAnn,ann@example.org,x@example.com",
    ["ann@example.org"],
    [1],
  ],
  ["Name,Email\nAnn,ann@example.org\nBob,gmail.com", ["ann@example.org"], [3]],
  ["Name,Email,Spouse\nAnn,ann@example.org,bob@example.org", ["ann@example.org"], [2]],
  ['Name,Email,Notes\nAnn,ann@example.org,"open\nBob,bob@example.org,', ["ann@example.org"], [2]],
  [
    "Ann,ann@example.org,warned of x@example.com\nBob,bob@example.org,",
    ["ann@example.org", "bob@example.org"],
    [1],
  ],
  [
    "BEGIN:VCARD\nEMAIL:gmail.com\nEND:VCARD\nbob@example.org\nBEGIN:VCARD\nEMAIL:ann@example.co",
    [],
    [2, 4, 6],
  ],
  ["dn: cn=Ann\nchangetype: modify\ndelete: mail\nmail: ann@example.org\n", [], [4]],
])("%j gives %j and reports the lines %j", (text, patterns, lines) => {
  expect(outcome(text)).toEqual([patterns, lines]);
});

test("SpamAssassin's settings give each list its own senders, and the other lines are reported", () => {
  const settings = `whitelist_from ann@example.org
blacklist_from crook@example.net *@bad.example
blocklist_from pest@example.net
whitelist_to list@example.org
unwhitelist_from bob@example.org
whitelist_auth bank@example.com
whitelist_from *@*.example.org news-*@example.com dee@example.net
report_contact admin@example.org
score URIBL_BLACK 3`;
  expect(outcome(settings)).toEqual([
    ["ann@example.org", "@*.example.org", "dee@example.net"],
    [2, 3, 4, 5, 6, 7, 8],
  ]);
  expect(outcome(settings, "deny")).toEqual([
    ["crook@example.net", "@bad.example", "pest@example.net"],
    [1, 4, 5, 6, 7, 8],
  ]);
  expect(outcome("blacklist_from crook@example.net")).toEqual([[], [1]]);
});

test.each([
  // The name's second byte is an "@".
  ["Shift_JIS", "\x83\x81\x81\x5b\x83\x8b", "\x83\x81\x83\x82", "\x83\x40"],
  ["Windows-1251", "\xcf\xee\xf7\xf2\xe0", "\xc7\xe0\xec\xe5\xf2\xea\xe8", "\xc0\xed\xff"],
  ["GBK", "\xd3\xca\xbc\xfe", "\xb1\xb8\xd7\xa2", "\xcd\xf5"],
])("an address book in %s gives its addresses, and none from the notes", (_, mail, notes, name) => {
  const text = `${name},${mail} 1,${mail} 2,${notes}\r\n${name},a@example.org,b@example.org,x@example.com\r\n`;
  expect(outcome(Buffer.from(text, "latin1"))).toEqual([["a@example.org", "b@example.org"], []]);
});

test("spare separators, spaces at line ends and stray bytes change no entry", async () => {
  const table = LISTS["Thunderbird's CSV in any language"].replace(/(?<!ask)\n/g, ",\n");
  const column = LISTS["a column with a header"].replaceAll("\n", ",\n");
  for (const text of [table, column, LISTS.LDIF.replaceAll("\n", "  \n")])
    expect(outcome(text)).toEqual([PATTERNS, []]);
  const stray = new File([Buffer.from("Name,Email\nZo\xeb\0,ren\xc3\xa9@example.net", "latin1")], "list");
  expect(await readAddressFile(stray, "allow")).toEqual({
    patterns: ["rené@example.net"],
    notUnderstood: [],
  });
});

test("a long address book is read to its end, though its first contacts have no address", () => {
  const header = thunderbirdRow("Name", "Primary Email", "Secondary Email", "Notes");
  const rows = Array.from({ length: 4000 }, (_, n) =>
    thunderbirdRow("Ann", n < 2000 ? "" : `a${n}@example.org`),
  );
  const [patterns, lines] = outcome([header, ...rows].join("\n"));
  expect([patterns.length, patterns.at(-1), lines.length]).toEqual([2000, "a3999@example.org", 2000]);
});

test("a gzipped list is read, and a workbook or an empty file is refused by name", async () => {
  const read = (content) => readAddressFile(new File([content], "list"), "allow");
  expect((await read(gzipSync(LISTS.LDIF))).patterns).toEqual(PATTERNS);
  const workbook = zipSync({ "xl/sharedStrings.xml": Buffer.from("ann@example.org") }, { level: 0 });
  expect(await failure(read(workbook))).toEqual({ code: "fileNotText", detail: "list" });
  expect(await failure(read(""))).toEqual({ code: "fileEmpty", detail: "list" });
  expect(await failure(read(gzipSync(Buffer.alloc(65 << 20, "a"))))).toEqual({
    code: "fileTooLarge",
    detail: "64 MB",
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
  const odd = [
    "root@printer",
    "=1+1@example.org",
    "+a@example.org",
    "-a@example.org",
    "'a@example.org",
    "a|b@example.org",
  ];
  const patterns = [...PATTERNS, ...odd, `md5:${"0a".repeat(16)}`];
  const csv = writeAddressList(
    patterns.map((pattern) => ({ list: "allow", pattern, origin: "manual", time: 0 })),
  );
  expect(csv).not.toMatch(/(^|,)"?[=+\-@]/m);
  expect(readAddressList(Buffer.from(csv))).toEqual({ patterns, notUnderstood: [] });
  expect(readAddressList(writeAddressList([]))).toEqual({ patterns: [], notUnderstood: [] });
});

const WIDE =
  "name:Mail Team\nNAME: Vale, Kim #1\n@*.Example.org\n*@*.example.net\n*.example.com\n@*.bond\n@*.co.uk\n@*.con\n";
const DOMAINS = ["@*.example.org", "@*.example.net", "@*.example.com"];

test("the deny-list takes names, domains with all below them and suffixes, and exports them so", () => {
  const patterns = ["name:mail team", "name:vale, kim #1", ...DOMAINS, "@*.bond", "@*.co.uk"];
  expect(outcome(WIDE, "deny")).toEqual([patterns, [8]]);
  const exported = writeAddressList(patterns.map((pattern) => ({ pattern, origin: "manual", time: 0 })));
  expect(outcome(exported, "deny")).toEqual([patterns, []]);
  expect(outcome("Name: Ann, ann@example.org", "deny")[0]).toEqual(["ann@example.org"]);
});

test("a name is exported in quotes where a spreadsheet could split it into a formula", () => {
  const patterns = ["name:a;=1+1", "name:b|=2+2"];
  const exported = writeAddressList(patterns.map((pattern) => ({ pattern, origin: "manual", time: 0 })));
  for (const pattern of patterns) expect(exported).toContain(`\n"${pattern}",manual,`);
  expect(outcome(exported, "deny")).toEqual([patterns, []]);
});

test("the allow-list takes neither a name nor a suffix, and says so", () => {
  expect(outcome(`${WIDE}@*.github.io`)).toEqual([DOMAINS, [1, 2, 6, 7, 8, 9]]);
});

test.each([
  ["Адрес электронной почты", "Альтернативный адрес электронной почты", 37],
  ["Основной адрес", "Доп. эл. почта", 37],
  ["Адрес электронной почты", "Дополнительный адрес", 37],
  ["Адрес электронной почты", "Дополнительный адрес", 12],
])("Thunderbird's columns %s and %s are both taken, of %i", (first, second, width) => {
  const row = (...cells) => Array.from({ length: width }, (_, column) => cells[column] ?? "").join(",");
  const text = [
    row("Имя", "Фамилия", "Отображаемое имя", "Псевдоним", first, second, "Интернет-пейджер"),
    row("Аня", "", "", "", "a@example.org", "b@example.org"),
    row("Иван", "", "", "", "c@example.org", "", "chat@example.net"),
  ].join("\r\n");
  expect(outcome(text)).toEqual([["a@example.org", "b@example.org", "c@example.org"], [3]]);
});
