import { describe, expect, test } from "vitest";
import { withoutTags } from "../../../../src/engine/junk/raw-score";
import { analysed, mail, multipart, textsOf } from "../made-mail";

const SENDER = "From: Prize Desk <desk@prizes.test>";
const offer = (subject = "Claim your prize", headers = []) =>
  mail(
    [...headers, SENDER, "To: me@home.test", "Message-ID: <a1@prizes.test>", `Subject: ${subject}`],
    "You won a million.",
  );
const learned = async (raw) => [...withoutTags((await analysed(raw)).tokens)].sort();

describe("another filter's verdict gives no token", () => {
  test.each([
    "X-Spam-Status: Yes, score=9.1 tests=BAYES_99",
    "X-Forefront-Antispam-Report: SCL:9;SFV:SPM;CAT:SPM",
    "X-Rspamd-Action: add header",
    "X-Our-Own-Gateway: red",
    "Bewertung: Werbung",
    "Precedence: junk",
    "Delivered-To: me+spam@home.test",
    "Received: from localhost by mx.home.test with SpamAssassin (version 4.0.1)",
    "Received: from quarantine.home.test by mx.home.test",
  ])("in the header %j", async (header) => {
    expect(await learned(offer(undefined, [header]))).toEqual(await learned(offer()));
  });

  test("as one more authentication result", async () => {
    const results = "Authentication-Results: mx.home.test; spf=pass; dmarc=none";
    expect(await learned(offer(undefined, [`${results}; x-verdict=bad (9.1)`]))).toEqual(
      await learned(offer(undefined, [results])),
    );
  });

  test.each([
    "[SPAM] ",
    "[SPAM 7.3]",
    "*****SPAM***** ",
    "*** Werbung *** ",
    "{Spam?} ",
    "[Indésirable] [EXTERNAL] ",
    "[Verdacht]: ",
    "(junk) ",
    "++SPAM++ ",
    "SPAM: ",
    "Possible spam - ",
    "POSSIBLE SPAM ",
    "【迷惑メール】",
  ])("in the tag %j before the subject", async (tag) => {
    expect(await learned(offer(`${tag}Claim your prize`))).toEqual(await learned(offer()));
    expect(await learned(offer(`Re: ${tag}Claim your prize`))).toEqual(
      await learned(offer("Re: Claim your prize")),
    );
  });

  test.each([
    ["SpamAssassin's", "message/rfc822; x-spam-type=original", ["From: a@b.test", "Subject: Other"]],
    ["SpamAssassin's, as text", "text/plain; x-spam-type=original", [SENDER]],
    ["one with the same sender", "message/rfc822", [SENDER, "Subject: Held"]],
    [
      "one with the same subject",
      "message/rfc822",
      ["From: gate@home.test", "Subject: [?] Claim your prize"],
    ],
    ["the postmaster's", "message/rfc822", ["From: postmaster@home.test", "Subject: Held"]],
  ])("in a report around the message: %s", async (_, type, headers) => {
    expect(await learned(around(headers, type))).toEqual(await learned(offer()));
  });
});

function around(headers, type = "message/rfc822", note = "Our software has found this to be spam.") {
  const parts = [mail(["Content-Type: text/plain"], note), mail([`Content-Type: ${type}`], offer())];
  return Buffer.concat([Buffer.from(`${headers.join("\n")}\n`), multipart("mixed", parts)]);
}

test("a friend's forward of junk stays the friend's message", async () => {
  const forward = around(
    ["From: ann@friends.test", "Subject: Fwd: Claim your prize"],
    undefined,
    "Is this spam?",
  );
  expect(await textsOf(forward, "header", "from")).toContain("friends.test");
});

test("lists and rules go by the sender of the report, not by the message inside it", async () => {
  const { facts } = await analysed(around(["From: a@b.test"], "message/rfc822; x-spam-type=original"));
  expect(facts.from).toEqual(["a@b.test"]);
});

test("a list's name before the subject is kept for the buckets, and ordinary subjects stay whole", async () => {
  expect(await textsOf(offer("Re: [gardeners] Roses"), "tag")).toEqual(["gardeners"]);
  expect(await textsOf(offer("Junk food is on sale [today]"), "subject")).toEqual(
    expect.arrayContaining(["junk", "today"]),
  );
});
