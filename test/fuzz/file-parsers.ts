// Each parser of files that Chaff has of its own, with scraps of the syntax that it reads.
import { ChaffError } from "../../src/engine/chaff-error";
import { readAddressList } from "../../src/formats/address-lists/address-list";
import { readDictionary } from "../../src/formats/chaff-files/dictionary";
import { decodeText } from "../../src/formats/encodings/text";
import { emlxMessages } from "../../src/formats/mail-files/emlx";
import { JoinedSplitter } from "../../src/formats/mail-files/joined-messages";
import { MboxSplitter } from "../../src/formats/mail-files/mbox";
import { isBogofilterList, readBogofilterList } from "../../src/formats/other-filters/bogofilter";
import { isClassificatorJson, readClassificatorJson } from "../../src/formats/other-filters/classificator";
import { isQsfDump, isQsfMap, readQsfDump } from "../../src/formats/other-filters/qsf";
import { readThunderbirdTraining } from "../../src/formats/other-filters/thunderbird-training";

const scraps = (text: string) => [...text.split("¦"), " ", "\n", "a", "1"];
const bytesOf = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));
const ADDRESSES = scraps("a@b.org¦b.org¦@¦.¦,¦;¦\"¦<¦>¦(¦)¦:¦#¦'¦?¦http://¦é");
const MAIL = scraps("From ¦>¦From: a\n¦Subject: b\n¦Date: 1:00 2026\n¦\n\n¦\r¦--¦-¦boundary=b¦\n--b--¦:");
const DIGEST = `!${"0a".repeat(16)}`;

export function unlessRefusal(error: unknown): void {
  if (!(error instanceof ChaffError)) throw error;
}

/** A refusal is no crash. A reader that returns a promise has parsed its text by then. */
function refusing(parse) {
  return (text: string) => {
    try {
      parse(text)?.catch?.(unlessRefusal);
    } catch (error) {
      unlessRefusal(error);
    }
  };
}

const list = (start: string) => (text: string) => readAddressList(start + text);
const split = (Splitter) => (text: string) => {
  const splitter = new Splitter(1 << 20);
  return [splitter.push(bytesOf(text)), splitter.finish()];
};

export const FILE_PARSERS: Record<string, [parse: (text: string) => unknown, scraps: string[]]> = {
  "text files": [(text) => decodeText(bytesOf(text)), scraps("\r¦\xff\xfe¦\xc3¦\xa9¦\0")],
  "typed addresses": [list(""), ADDRESSES],
  "address tables": [list("Name,Email,Notes\nAnn,a@b.org,"), scraps('a@b.org¦,¦;¦"¦""¦@¦mail¦\t')],
  vCards: [
    list("BEGIN:VCARD\n"),
    scraps('EMAIL¦;¦:¦"¦=¦=\n¦\n ¦QUOTED-PRINTABLE¦BASE64¦a@b.org¦.¦AGENT:\n¦END:VCARD\n'),
  ],
  LDIF: [list("dn: cn=a\n"), scraps("mail:¦member:¦:¦;¦,¦mail=¦\n ¦a@b.org¦=¦@")],
  "SpamAssassin's settings": [
    list("whitelist_from "),
    scraps("\nwhitelist_from ¦\nunwhitelist_from ¦a@b.org ¦*¦#¦@"),
  ],
  mboxes: [split(MboxSplitter), MAIL],
  "joined messages": [split(JoinedSplitter), MAIL],
  ".emlx files": [
    refusing((text) => [...emlxMessages(bytesOf(text), "")]),
    scraps("1\n¦0\n¦<plist¦</plist>¦<?xml "),
  ],
  "the format of a database": [
    (text) => [isQsfDump, isQsfMap, isClassificatorJson, isBogofilterList].map((fits) => fits(text)),
    scraps(`{¦"docCount"¦.MSG_COUNT¦COUNT-SPAM¦${DIGEST}¦\t`),
  ],
  "qsf dumps": [
    refusing((text) => readQsfDump(`COUNT-SPAM 1\nCOUNT-NONSPAM 1\n${text}`, text)),
    scraps(`${DIGEST}¦${DIGEST} 1 1\n¦.¦#¦\t`),
  ],
  "bogofilter lists": [
    refusing((text) => readBogofilterList(`.MSG_COUNT 1 1\n${text} 1 1`)),
    scraps(" 1 1\n¦subj:¦a.¦-¦http://¦\t"),
  ],
  "classificator's JSON": [refusing((text) => readClassificatorJson(text, {})), scraps('{¦}¦[¦"¦\\¦"a":¦,')],
  dictionaries: [
    refusing((text) => readDictionary(`kind,text,junk,good\ntotal,,1,1\n${text}`, false)),
    scraps("word,a,1,1\n¦word,¦,¦\"¦.000¦'¦?"),
  ],
  "training.dat": [
    refusing((text) =>
      readThunderbirdTraining(bytesOf(`\xfe\xed\xfa\xce\0\0\0\x01\0\0\0\x01\xff\xff\xff\xff${text}`)),
    ),
    scraps("\0\0\0\x01\0\0\0\x01a¦\0¦\xff"),
  ],
};
