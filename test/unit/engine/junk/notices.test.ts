import { beforeAll, describe, expect, test } from "vitest";
import { JunkFilter } from "../../../evaluate/junk";
import { spamAssassinStream } from "../../../evaluate/streams";
import { analysed } from "../made-mail";

const OFFER =
  "Lowest mortgage rates guaranteed! Get your free quote today and save thousands of dollars. No obligation, bad credit is no problem. Click here now, this special offer is for a limited time only.";
const TALK =
  "I think the patch that you wrote is fine, but the build still seems to fail when I run the old version of the script. Has anyone else tried it? I'll probably look at the code again tomorrow, and send the log to the list.";
const REGRET =
  "The mail server could not hand the message below to its recipient. It was told: 550 no such user.";

const OWN = "Received: by mx.home.test (Postfix) id 4F; Tue, 2 Feb 2027 10:00:00 +0000";
const DOOR = "Received: from out.far.test (out.far.test [198.51.100.4]) by mx.home.test with ESMTPS id 5A";
const FILTER = "Received: from localhost by mx.home.test with SpamAssassin (version 4.0.1)";
const DAEMON = "Return-Path: <>\nFrom: Mail System <MAILER-DAEMON@far.test>\nSubject: Returned mail";

const message = (text, subject = "Re: the build") =>
  `From: me@home.test\nTo: lea@far.test\nSubject: ${subject}\nMessage-ID: <7@home.test>\n\n${text}`;
const parts = (type, ...all) =>
  `Content-Type: multipart/${type}; boundary=b\n\n--b\n${all.join("\n--b\n")}\n--b--`;
const attached = (held, more = "") => `Content-Type: message/rfc822${more}\n\n${held}`;
const REPORT = "report; report-type=delivery-status";

/** Each puts a notice around a message. */
const WRAPPERS = {
  "a bounce that quotes": (notice, held) => `${DAEMON}\n\n${notice}\n\n${held}`,
  "a bounce with its notice among the quoted headers": (notice, held) =>
    `${DAEMON}\n\nFrom: me\n${notice}\n${held}`,
  "a bounce that attaches": (notice, held) => `${DAEMON}\n${parts(REPORT, `\n${notice}`, attached(held))}`,
  "a bounce with its notice last": (notice, held) =>
    `${DAEMON}\n${parts(REPORT, attached(held), `Content-Type: text/html\n\n<p>${notice}`)}`,
  "a bounce with its notice as the status": (notice, held) =>
    `${DAEMON}\n${parts(REPORT, `Content-Type: message/delivery-status\n\n${notice}`, attached(held))}`,
  "a filter's report": (notice, held) =>
    `From: desk@far.test\nSubject: Held\n${parts("mixed", `\n${notice}`, attached(held, "; x-spam-type=original"))}`,
  "a postmaster's report": (notice, held) =>
    `From: postmaster@far.test\nSubject: Spam\n${parts("mixed", `\n${notice}`, attached(held))}`,
};

let training;
let shared;
const trained = async () => {
  const filter = new JunkFilter();
  await filter.train(training);
  return filter;
};
beforeAll(async () => {
  training = await new JunkFilter().read(spamAssassinStream().slice(0, 800));
  shared = await trained();
}, 120_000);

const rated = async (raw, filter = shared) => filter.rate({ analysis: await analysed(raw) });
const teach = async (filter, raw, label) => filter.run([{ label, analysis: await analysed(raw) }], "all");

describe.each(Object.entries(WRAPPERS))("%s", (_, wrap) => {
  test.each([
    ["from outside", DOOR],
    ["below a hop that its sender planted", `${DOOR}\n${FILTER}\n${OWN}`],
    ["of which no server tells", "MIME-Version: 1.0"],
  ])("hides no offer, %s", async (_, route) => {
    expect((await rated(`${route}\n${wrap(OFFER, message(TALK))}`)).verdict).toBe("junk");
  });

  test.each([OWN, FILTER, DOOR])("is judged by the message that it holds, after %s", async (route) => {
    const verdictOn = async (held) => (await rated(`${route}\n${wrap(REGRET, held)}`)).verdict;
    expect([await verdictOn(message(TALK)), await verdictOn(message(OFFER, "Free quote"))]).toEqual([
      "good",
      "junk",
    ]);
  });

  test("by the user's own server has no notice to judge", async () => {
    const analysis = await analysed(`${OWN}\n${wrap(OFFER, message(TALK))}`);
    expect([analysis.notice, shared.rate({ analysis }).verdict]).toEqual([undefined, "good"]);
  });
});

const bounce = (notice, held) => `${DOOR}\n${WRAPPERS["a bounce that attaches"](notice, held)}`;

test("bounces of forged junk, taught as junk, do not condemn one of the user's own mail", async () => {
  const filter = await trained();
  for (const word of ["loans", "pills", "watches", "bonus"])
    await teach(filter, bounce(REGRET, message(word, word)), "spam");
  expect((await rated(bounce(REGRET, message(TALK)), filter)).verdict).toBe("good");
});

test("a notice that was taken for junk is learned once the user rescues it", async () => {
  const filter = await trained();
  await teach(filter, bounce(OFFER, message(TALK)), "ham");
  expect((await rated(bounce(OFFER, message(`${TALK} Bye.`)), filter)).verdict).toBe("good");
});

test("a mail system's name is no sign of deceit, and another name on a notice is", async () => {
  const signsOf = async (name) =>
    (await analysed(bounce(REGRET, message(TALK)).replace("Mail System", name))).notice.facts.signs;
  expect([await signsOf("Mail Delivery System"), await signsOf("Prize Desk")]).toEqual([
    [],
    ["borrowedName"],
  ]);
});

const HEADERS_ONLY = `Content-Type: text/rfc822-headers\n\n${message("")}`;
test.each([
  [
    "names the mail system",
    `Return-Path: <MAILER-DAEMON>\nFrom: admin@far.test\n${parts(REPORT, HEADERS_ONLY)}`,
  ],
  [
    "names it with a host",
    `Return-Path: <Mailer-Daemon@far.test>\nFrom: MAILER-DAEMON\n\nSorry.\n\n${message("")}`,
  ],
  [
    "was forwarded",
    `Return-Path: <SRS0=a=b@old.test>\nFrom: postmaster@far.test\n${parts(REPORT, HEADERS_ONLY)}`,
  ],
  [
    "has any sender's name",
    `Return-Path: <>\nFrom: gateway@far.test\n${parts("mixed", attached(message("")))}`,
  ],
  ["names the sender before it quotes", `${DAEMON}\n\nFrom: me@home.test\nwas refused.\n\n${message("")}`],
])("a bounce that %s gives the Message-ID that it returns, and lacks no text", async (_, raw) => {
  const { facts, named } = await analysed(raw);
  expect([facts.returnedId, named.filter(({ kind }) => kind === "sign")]).toEqual(["7@home.test", []]);
});

test.each([
  ["a forward", `Return-Path: <lea@far.test>\nFrom: lea@far.test\n${parts("mixed", attached(message("")))}`],
  ["an automatic reply", `Return-Path: <>\nFrom: lea@far.test\n\nI am away.\n\n${message("")}`],
  ["a receipt", `From: lea@far.test\n${parts("report; report-type=disposition-notification", HEADERS_ONLY)}`],
])("%s is no bounce", async (_, raw) => {
  expect((await analysed(raw)).facts.returnedId).toBeNull();
});
