import { beforeEach, describe, expect, test } from "vitest";
import { CATEGORY } from "../../../../src/engine/decision/verdict";
import { bookFrom } from "../../../../src/engine/lessons/models";
import { addressToUnallow, blockChoicesFor, covers } from "../../../../src/engine/senders/block-choices";
import { byRecord } from "../../../../src/engine/senders/by-record";
import { wasAnswered } from "../../../../src/engine/senders/record";
import { senderOf, sentMailOf } from "../../../../src/engine/senders/sender";
import { listMatches, senderOfAnswer } from "../../../../src/engine/senders/sender-lists";
import { letter } from "../../../support/letters";
import { analysed } from "../made-mail";

const OWN = new Set(["me@home.test"]);
const INES = "Ines Moor <ines@moorpottery.com>";
const FORM = "Reed Cycles <www@reedcycles.com>";
let lessons;

/** `proof` is the result of DMARC, or all the results, or null where the server checks nothing. */
async function mail(from, headers = [], { proof = "pass", ...rest } = {}) {
  const results =
    proof && `Authentication-Results: mx.home.test; ${proof.includes("=") ? proof : `dmarc=${proof}`}`;
  const text = letter({ subject: "Hello", from, headers: [results ?? [], headers].flat(), ...rest });
  return (await analysed(Buffer.from(text))).facts;
}
const form = (person, options) => mail(FORM, [`Reply-To: ${person}`], options);
const masked = (writer, options) =>
  mail(`"${writer} [via Veil]" <q7r@veil.net>`, [`Resent-From: ${writer}`], options);

const lesson = (fields) =>
  lessons.push({ origin: "user", identity: `${lessons.length}`, time: lessons.length, ...fields });
const teach = async (label, facts) =>
  lesson({ model: "junk", category: CATEGORY[label], sender: senderOf(await facts) });
async function send(to, headers = [], subject = "Hello") {
  const facts = await mail("me@home.test", headers, { proof: null, subject });
  lesson({ model: "sent", identity: "mine@home.test", sent: sentMailOf(facts, [{ address: to, name: "" }]) });
}
const recordOf = async (facts) => byRecord(bookFrom(lessons), await facts, OWN);
const kindOf = async (facts) => (await recordOf(facts)).kind;
const warningsOf = async (facts) => (await recordOf(facts)).warnings.map(({ kind }) => kind);
async function listedAs(facts, { allow = [], deny = [], learned = [] }) {
  const isListed = (list, pattern) => ({ allow: [...allow, ...learned], deny })[list].includes(pattern);
  const matches = listMatches(
    await facts,
    isListed,
    OWN,
    (each) => learned.includes(each),
    bookFrom(lessons),
  );
  return matches.find(({ forged }) => !forged)?.list;
}

beforeEach(async () => {
  lessons = [];
  await teach("good", mail(INES));
});

describe("the writer", () => {
  test.each([
    [FORM, ["Reply-To: Bo Lund <bo@lund.se>"], "Bo Lund", "bo@lund.se"],
    ["Bo Lund <info@reedcycles.com>", ["Reply-To: bo@lund.se"], "Bo Lund", "bo@lund.se"],
    [
      "Reed Cycles <info@reedcycles.com>",
      ["Reply-To: Bo Lund <bl77@gmail.com>"],
      "Bo Lund",
      "bl77@gmail.com",
    ],
    ['"bo@lund.se [via Veil]" <q7r@veil.net>', [], "", "bo@lund.se"],
    ["\"Bo Lund 'bo at lund.se'\" <shop@anonaddy.me>", [], "Bo Lund", "bo@lund.se"],
    ['"Bo Lund - bo(a)lund.se" <xk@simplelogin.co>', [], "Bo Lund", "bo@lund.se"],
    [
      "Bo Lund <bo_at_lund.se_me@duck.com>",
      ["Duck-Original-From: Bo Lund <bo@lund.se>"],
      "Bo Lund",
      "bo@lund.se",
    ],
    ['"Bo Lund (bo@lund.se)" <fwd@college.edu>', ["Reply-To: bo@lund.se"], "Bo Lund", "bo@lund.se"],
    ["Bo Lund via Oars <oars@googlegroups.com>", ["X-Original-From: <bo@lund.se>"], "Bo Lund", "bo@lund.se"],
    ["Oars on behalf of Bo Lund <oars@lists.org>", [], "Bo Lund", null],
    ['"Bo Lund (Tickets)" <tickets@reed.helper.net>', [], "Bo Lund", null],
    ["Bo Lund <noreply@talk.net>", ["List-Id: <boats.talk.net>"], "Bo Lund", null],
    ["bolund <git@codehub.net>", ["List-Id: <x.codehub.net>", "Reply-To: r+1@codehub.net"], "bolund", null],
  ])("is told from the carrier in %s, %j", async (from, headers, name, address) => {
    const { writer, signs } = await mail(from, headers);
    expect(writer).toEqual({ name, address, carrier: "shown" });
    expect(signs).toEqual([]);
  });

  test.each([
    [INES, ["Reply-To: Ines Moor <clay@gmail.com>"]],
    [
      "Ines Moor <im4@college.edu>",
      ["List-Id: <oars.college.edu>", "List-Post: <mailto:oars@college.edu>", "Cc: oars@college.edu"],
    ],
    ["Ines Moor <webmaster@pots.org>", ["Reply-To: Oars Club <oars@lists.org>", "Cc: oars@lists.org"]],
    [INES, ["Resent-From: old@college.edu"]],
    [INES, ["List-Id: <oars.lists.org>", "X-Original-Sender: ines@moorpottery.com"]],
    ["Reed Cycles <info@reedcycles.com>", ["Reply-To: reed@gmail.com"]],
    ["Reed Cycles <noreply@reedcycles.com>", ["Reply-To: help@reedcyclesmail.com"]],
    ["Reed Cycles <noreply@reedcycles.com>", ["Reply-To: r-8812734@inbound.mailer.net"]],
    ["Reed Cycles <news@reedcycles.com>", ["List-Id: <1.reedcycles.com>", "Reply-To: shop@reedcycles.com"]],
    ["Support at ReedCycles.com <help@reedcycles.com>", []],
    ["Learning Through Play <info@learningthroughplay.org>", []],
  ])("is the one in From in %s, %j", async (from, headers) => {
    expect((await mail(from, headers)).writer.carrier).toBeNull();
  });
});

describe("behind a carrier", () => {
  test.each([
    ["a form", form],
    ["an alias", masked],
    ["a form on a server that checks nothing", (writer) => form(writer, { proof: null })],
  ])("each writer has a record of their own: %s", async (_, from) => {
    await teach("junk", from("max@rank.biz"));
    expect(await kindOf(from("bo@lund.se"))).toBeUndefined();
    await teach("good", from("bo@lund.se"));
    await teach("junk", from("win@prize.biz"));
    const kinds = ["bo@lund.se", "max@rank.biz", "new@else.org"].map((writer) => kindOf(from(writer)));
    expect(await Promise.all(kinds)).toEqual(["known", "junked", undefined]);
  });

  test("a form that looks like one sender is known by the people whom it has named", async () => {
    const from = (writer) => mail("Reed Cycles <info@reedcycles.com>", [`Reply-To: ${writer}`]);
    await teach("good", from("bo@lund.se"));
    await teach("junk", from("max@rank.biz"));
    expect([await kindOf(from("bo@lund.se")), await kindOf(from("new@else.org"))]).toEqual([
      "known",
      undefined,
    ]);
    expect(await listedAs(from("new@else.org"), { learned: ["info@reedcycles.com"] })).toBeUndefined();
  });

  test("junk does not lose its record by naming writers", async () => {
    await teach("junk", mail(FORM));
    expect(await kindOf(form("a@one.biz"))).toBe("junked");
    await teach("junk", masked("a@one.biz"));
    await teach("junk", masked("b@two.biz"));
    expect(await kindOf(masked("c@three.biz"))).toBe("sentJunk");
  });

  test.each([
    [{ address: "www@reedcycles.com", name: "Reed Cycles" }, form],
    [{ address: "q7r@veil.net", name: "bo@lund.se [via Veil]" }, masked],
  ])(
    "what an earlier version learned of %j vouches for nobody, and a typed entry for all",
    async (old, from) => {
      for (const _ of [1, 2])
        lesson({ model: "junk", category: CATEGORY.good, sender: { ...old, proof: "passed" } });
      const stranger = from("max@rank.biz");
      expect(await kindOf(stranger)).toBeUndefined();
      expect(await listedAs(stranger, { learned: [old.address] })).toBeUndefined();
      expect(await listedAs(stranger, { allow: [old.address] })).toBe("allow");
      expect(await listedAs(stranger, { deny: [old.address] })).toBe("deny");
    },
  );

  test("the deny-list meets the writer at once, and the allow-list once the carrier has brought good mail", async () => {
    const lists = { deny: ["@*.rank.biz"], allow: ["bo@lund.se", "@home.test"] };
    expect(await listedAs(masked("max@rank.biz"), lists)).toBe("deny");
    expect(await listedAs(masked("bo@lund.se"), lists)).toBeUndefined();
    await teach("good", masked("shop@else.org"));
    expect(await listedAs(masked("bo@lund.se"), lists)).toBe("allow");
    expect(await listedAs(masked("bo@lund.se", { proof: "none" }), lists)).toBeUndefined();
    expect(await listedAs(masked("boss@home.test"), lists)).toBeUndefined();
  });

  test("a rescue allows the writer, and junk that only names a friend leaves the friend allowed", async () => {
    const facts = await masked("bo@lund.se");
    expect(senderOfAnswer(facts, "good", OWN, bookFrom(lessons))).toBe("bo@lund.se");
    expect(senderOfAnswer(facts, "junk", OWN, bookFrom(lessons))).toBeNull();
    expect(addressToUnallow(facts, bookFrom(lessons))).toBeNull();
  });

  test("Block offers the writer first, and cautions against the carrier", async () => {
    const facts = await form("max@rank.biz");
    const choices = blockChoicesFor(facts, () => false, OWN, bookFrom(lessons));
    expect(choices.map(({ pattern, caution }) => [pattern, caution])).toEqual([
      ["max@rank.biz", null],
      ["@*.rank.biz", null],
      ["www@reedcycles.com", "shared"],
      ["@*.reedcycles.com", "shared"],
      ["name:reed cycles", "shared"],
    ]);
    expect(covers("@*.rank.biz", senderOf(facts))).toBe(true);
  });
});

describe("a warning", () => {
  const LIST = ["List-Id: <oars.lists.org>", "Return-Path: <oars-bounces@lists.org>"];

  test.each([
    ["name", '"Ines Moor, CEO" <desk9@post.net>'],
    ["name", "Director Ines Moor <desk9@gmail.com>"],
    ["name", "Ines Moor - Moor Pottery <ines@pottery-pay.net>"],
    ["name", '"Ines Moor (CEO)" <ceo@post.net>'],
    ["name", "Ines Moor via DocuSign <desk9@post.net>"],
    ["name", "Ines Moor via Gmail <desk9@gmail.com>"],
    ["name", "Ines Moor via Post <desk9@post.net>", [], { proof: "none" }],
    ["name", '"ines@moorpottery.com" <desk9@post.net>'],
    ["name", '"ines@moorpottery.com" <desk9@post.net>', ["X-Original-From: ines@moorpottery.com"]],
    ["name", "Ines Moor <desk9@post.net>", ["List-Id: <news.post.net>"]],
    ["name", "Ines Moor <desk9@post.net>", ["List-Post: <mailto:desk9@post.net>"]],
    ["name", "Ines Moor <desk9@post.net>", ["X-Original-From: ines@moorpottery.com"]],
    ["name", "Ines Moor <desk9@post.net>", ["Cc: desk9@post.net"], { proof: null }],
    ["name", "Ines Moor <desk9@post.net>", [], { proof: null, to: "desk9@post.net" }],
    ["name", "\"Ines Moor 'desk9 at post.net'\" <shop@anonaddy.me>"],
    ["lookAlike", '"ines@moorpotery.com [via Veil]" <q7r@veil.net>'],
    [
      "authentication",
      INES,
      ["List-Id: <a.moorpottery.com>", "Return-Path: <ines@moorpottery.com>"],
      { proof: "fail" },
    ],
    ["authentication", INES, LIST, { proof: "spf=fail; dmarc=fail" }],
    ["authentication", INES, LIST, { proof: "fail" }],
    ["authentication", INES, [LIST[0], "Return-Path: <x@post.net>"], { proof: "spf=pass; dmarc=fail" }],
    ["authentication", INES, ["X-Original-From: x@post.net"], { proof: "fail" }],
  ])("of the kind %s is given for %s, %j, %j", async (kind, ...message) => {
    expect(await warningsOf(mail(...message))).toEqual([kind]);
  });

  test.each([
    ['"Ines Moor (Tickets)" <tickets@reed.helper.net>'],
    ["Ines Moor <notifications@codehub.net>", ["List-Id: <x.codehub.net>"]],
    ["Ines Moor on Gazette <post@gazette.net>"],
    ["\"Ines Moor 'ines at moorpottery.com'\" <shop@anonaddy.me>"],
    [FORM, [`Reply-To: ${INES}`]],
    ["Ines Moor Galvez <igalvez@clinic.org>"],
    [INES, LIST, { proof: "spf=pass; dmarc=fail" }],
    [INES, [LIST[0]], { proof: "dkim=pass header.d=lists.org; dmarc=fail" }],
  ])("is not given for %s, %j, %j", async (...message) => {
    expect(await warningsOf(mail(...message))).toEqual([]);
  });

  test("is not given for a list that the user knows, which makes no forgery usual", async () => {
    await teach("good", mail(INES, LIST, { proof: "fail" }));
    expect(await warningsOf(mail(INES, LIST, { proof: "fail" }))).toEqual([]);
    expect(await warningsOf(mail(INES, [], { proof: "fail" }))).toEqual(["authentication"]);
  });
});

describe("the user's own mail", () => {
  const QUOTING = ["In-Reply-To: <mine@home.test>"];
  const ANSWERING = "In-Reply-To: <first@deals.biz>";

  test.each([
    [["Auto-Submitted: auto-replied"]],
    [["X-Autoreply: yes"]],
    [["Precedence: bulk"]],
    [[], "Automatic reply: Offer"],
    [[], "unsubscribe"],
  ])("vouches for nobody where a program sent it: %j %s", async (headers, subject) => {
    await send("win@deals.biz", [ANSWERING, ...headers], subject);
    expect(await kindOf(mail("win@deals.biz", QUOTING))).toBeUndefined();
    expect(wasAnswered(bookFrom(lessons), "first@deals.biz")).toBe(false);
  });

  test.each([
    [true, ["Auto-Submitted: no"], "Re: Fwd: Offer"],
    [false, ["X-Forwarded-Message-Id: <first@deals.biz>"], "Is this real?"],
    [false, [], "WG: Offer"],
  ])("is an answer (%s) with %j and the subject %s", async (isAnswer, headers, subject) => {
    await send("help@desk.org", [ANSWERING, ...headers], subject);
    expect(wasAnswered(bookFrom(lessons), "first@deals.biz")).toBe(isAnswer);
    expect(await kindOf(mail("help@desk.org"))).toBe("writtenTo");
  });

  test("rescues mail that quotes it, unless that fails its check by no list's doing", async () => {
    await send("oars@lists.org");
    const onList = [...QUOTING, "List-Id: <oars.lists.org>", "Return-Path: <b@lists.org>"];
    expect(await kindOf(mail("bo@lund.se", QUOTING, { proof: "none" }))).toBe("reply");
    expect(await kindOf(mail("bo@lund.se", QUOTING, { proof: "fail" }))).toBeUndefined();
    expect(await kindOf(mail("bo@lund.se", onList, { proof: "spf=pass; dmarc=fail" }))).toBe("reply");
  });

  test("speaks for a confirmed colleague of its recipient, but for nobody else at a free-mail provider", async () => {
    await send("orders@lampworks.com");
    await send("pal@gmail.com");
    expect(await kindOf(mail("Bo Lund <care@help.lampworks.com>"))).toBe("knownDomain");
    expect(await kindOf(mail('"Bo Lund (Lampworks)" <care@lampworks.com>'))).toBe("knownDomain");
    expect(await kindOf(mail("care@lampworks.com", [], { proof: "none" }))).toBeUndefined();
    expect(await kindOf(mail("other@gmail.com"))).toBeUndefined();
  });
});
