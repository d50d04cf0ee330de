import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { shapeOf } from "../../../../src/engine/organisations/spelling";
import { knownDomain, knownName } from "../../../../src/engine/organisations/table";
import pages from "../../../../src/engine/organisations/table.json";
import { factsOfMail } from "./sent";

const organisationOf = async (from, options?) => (await factsOfMail(from, options)).organisation;

test.each([
  ["Barclays <info@emails.barclays.co.uk>", "Barclays"],
  ["The Dropbox Team <no-reply@dropbox.com>", "Dropbox"],
  ["noreply@github.com", "GitHub"],
  ["Kim Vale <kim@waitrose.com>", "Waitrose"],
])("%s is a well-known organisation only when confirmed", async (from, organisation) => {
  expect(await organisationOf(from)).toBe(organisation);
  for (const check of ["none", "fail", null]) expect(await organisationOf(from, { check })).toBeNull();
});

test.each([
  "Kim Vale <kim@quietmeadow.example>",
  "Orange <kim@orange.fr>",
  "kim@mac.com",
  "kim@gmail.com",
  "Tuta Team <kim@tuta.com>",
  "kim@users.sourceforge.net",
  "kim@vale.zendesk.com",
  "kim@vale.wordpress.com",
  "kim@vale.github.io",
  "kim@vale.myworkday.com",
  "Kim Vale <notifications@github.com>",
  "Billing Department <notifications@github.com>",
  "Gina Oh (Google Docs) <comments-noreply@docs.google.com>",
  "Kim Vale via Dropbox <no-reply@dropbox.com>",
  "eBay - kimvale <member@ebay.com>",
])("nobody vouches for %s", async (from) => {
  expect(await organisationOf(from)).toBeNull();
});

test("nobody vouches for what a platform sends with answers going to free-mail", async () => {
  const headers = ["Reply-To: kim@gmail.com"];
  expect(await organisationOf("Dropbox <no-reply@dropbox.com>", { headers })).toBeNull();
});

test("a suffix that not anyone can register counts when the sender is confirmed", async () => {
  const isRestricted = async (host, check = "pass") =>
    (await factsOfMail(`kim@${host}`, { check })).hasRestrictedSuffix;
  const restricted = `vale.gov mail.vale.edu vale.mil vale.int vale.bank vale.gov.uk vale.ac.uk vale.nhs.uk vale.gouv.fr
    vale.gob.es vale.go.jp vale.lg.jp vale.nsw.gov.au vale.bund.de vale.k12.ca.us`;
  const open =
    "vale.com vale.co.uk vale.edu.pl vale.go.it gov.de vale.gov.example vale-gov.uk vale.edu.eu.org valebund.de";
  for (const host of restricted.split(/\s+/)) expect(await isRestricted(host), host).toBe(true);
  for (const host of open.split(" ")) expect(await isRestricted(host), host).toBe(false);
  expect(await isRestricted("vale.gov", "none")).toBe(false);
});

// This fails when names come to be spelt or paged otherwise, until `npm run organisations` is run.
test("each entry of the table can be looked up", () => {
  const lines = pages.flatMap((page) => page.split("\n").filter(Boolean)).map((line) => line.split("\t"));
  const isFound = ([key, , , spelling]) => (spelling ? knownName(shapeOf(spelling)) : knownDomain(key));
  expect(lines.length).toBeGreaterThan(30_000);
  expect(lines.filter((fields) => !isFound(fields))).toEqual([]);
});

test("the table packs to less than 600 KB", () => {
  expect(gzipSync(JSON.stringify(pages)).length).toBeLessThan(600_000);
});
