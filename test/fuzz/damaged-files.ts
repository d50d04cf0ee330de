// Damages whole files at random. A reader may refuse one, but must end, and must not crash.
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { readAddressFile } from "../../src/formats/address-lists/address-list";
import { documentText } from "../../src/formats/documents/document-text";
import { docxOf, run } from "../support/documents";
import { pdfOf } from "../support/pdfs";
import { LISTS } from "../unit/formats/address-lists/samples";
import { read } from "../unit/formats/helpers";
import { emlx, messagesOf, note, tarOf, zipOf } from "../unit/formats/mail-files/samples";
import { unlessRefusal } from "./file-parsers";

const FILES = { "a.eml": note(1), "b.emlx": emlx(note(2)), "cur/c": gzipSync(note(3)) };
const MBOX = `From - Mon Jan 05 10:00:00 2026\n${note(1)}\n`.repeat(3);
const backup = readFileSync(new URL("../fixtures/backups/version-1.gz", import.meta.url));
const readDocument = (bytes) => documentText(new Uint8Array(bytes));
const readList = (bytes) => readAddressFile(new File([bytes], "list"), "allow");

export const WHOLE_FILES = {
  "a zip": [messagesOf, zipOf(FILES)],
  "a tar": [messagesOf, await tarOf(FILES)],
  "a gzipped tar": [messagesOf, gzipSync(await tarOf(FILES))],
  "an mbox": [messagesOf, Buffer.from(MBOX)],
  "an mbox of two gzip members": [messagesOf, Buffer.concat([gzipSync(MBOX), gzipSync(MBOX)])],
  "a vCard": [readList, Buffer.from(LISTS["vCard 2.1"])],
  "an address book": [readList, Buffer.from(LISTS["Outlook's contacts"])],
  "a Word document": [readDocument, docxOf([run("Claim a prize")], { link: "https://a.test/" })],
  "a PDF": [readDocument, pdfOf(["Claim a prize"], { link: "https://a.test/" })],
  "a backup": [read, backup],
  "an unpacked backup": [read, gunzipSync(backup)],
};

/** Returns the errors that are no refusals, each with the damage that caused it. */
export async function damage(readFile, original: Buffer, seed: number, rounds: number) {
  const place = fc.noBias(fc.nat(original.length - 1));
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 4 });
  const findings = [];
  for (const input of fc.sample(fc.record({ changes, cut: fc.option(place, { freq: 2 }) }), {
    seed,
    numRuns: rounds,
  })) {
    const bytes = Buffer.from(original);
    for (const [at, byte] of input.changes) bytes[at] = byte;
    await readFile(bytes.subarray(0, input.cut ?? undefined))
      .catch(unlessRefusal)
      .catch((error) => findings.push({ problem: String(error), input }));
  }
  return findings;
}
