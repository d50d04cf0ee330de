// What another mail program on the same account does shows only as mail that comes and goes.
import { describe, expect, test } from "vitest";
import { NO_BUCKET } from "../../../../src/engine/buckets/bucket";
import { QUICKEST_PERSON_MS } from "../../../../src/engine/trails/windows";
import { FakeChaff } from "../../../support/fake/chaff";
import { daysAgo, goodLetter, junkLetter, letter, many, received, UNSURE } from "../../../support/letters";

const chaff = FakeChaff.forEachTest();
const TRAINED = { good: 30, junk: 30 };

describe("a rescue on the phone", () => {
  test("of the server's junk stays, and teaches good where Chaff had seen it in Junk", async () => {
    const account = await chaff.account();
    await account.receive([junkLetter("Seen read"), junkLetter("Seen unread")], { folder: "Junk" });
    account.deliver([junkLetter("Never seen")], { folder: "Junk" });
    account.onPhone("Junk", ["Seen read", "Never seen"], { read: true, to: "INBOX" });
    account.onPhone("Junk", ["Seen unread"], { to: "INBOX" });
    await account.fetch("INBOX", "Junk");

    for (const subject of ["Seen read", "Seen unread"]) expect(await chaff.lessonOn(subject)).toBe("good");
    expect(await chaff.entry("Never seen")).toMatchObject({ wasRead: true, deeds: ["tagged"], taught: null });
    expect(account.subjects()).toEqual(["Never seen", "Seen read", "Seen unread"]);
    expect(await chaff.listed("allow")).toEqual([]);
  });

  test("that Chaff never saw in Junk is asked about, unlike junk that is only slow or backdated", async () => {
    const account = await chaff.account("me", ["Doubts"]);
    await account.configure({ unsureFolderId: account.folder("Doubts") });
    // Until then, what was delivered hours ago is the account's old mail.
    await account.filtered([goodLetter("First")]);
    const hoursAgo = (hours) => daysAgo(hours / 24);
    const stamped = (hours) => ({ date: hoursAgo(hours), headers: [received(hoursAgo(hours))] });
    const rescued = ["Rescued", "Rescued at once"];
    account.deliver([junkLetter(rescued[0], stamped(3)), junkLetter(rescued[1], stamped(1.5))], {
      folder: "Junk",
    });
    await account.filtered([goodLetter("Came later", stamped(2))]);

    account.onPhone("Junk", ["Rescued"], { to: "INBOX" });
    account.deliver([goodLetter("Same download", stamped(1))]);
    account.onPhone("Junk", ["Rescued at once"], { to: "INBOX" });
    await account.filtered([
      junkLetter("Slow", { date: hoursAgo(9), headers: [received(), received(hoursAgo(9))] }),
      junkLetter("Backdated", { date: hoursAgo(99), headers: [received()] }),
    ]);
    expect(account.subjects("Junk")).toEqual(["Backdated", "Slow"]);
    const asked = { verdict: "unsure", reason: { kind: "maybeRescued" }, deeds: ["tagged"] };
    expect(await chaff.entries(rescued)).toMatchObject([asked, asked]);

    // An answer has the waiting mail rated again.
    await chaff.answer("good", "Came later");
    expect(await chaff.history("waiting")).toHaveLength(2);
    expect(account.subjects()).toEqual(expect.arrayContaining(rescued));
  });

  test("overrules the user's own mistake, and loses its junk flag", async () => {
    const account = await chaff.account();
    await account.filtered([goodLetter("Mistaken")]);
    await chaff.answer("junk", "Mistaken");
    expect(account.messages("Junk")).toMatchObject([{ subject: "Mistaken", junk: true }]);
    account.onPhone("Junk", ["Mistaken"], { read: true, to: "INBOX" });
    await account.fetch("INBOX", "Junk");
    expect(await chaff.lessonOn("Mistaken")).toBe("good");
    expect(account.messages()).toMatchObject([{ subject: "Mistaken", junk: false }]);
  });
});

test("good mail that another program junks unread teaches nothing, and becomes a question", async () => {
  const account = await chaff.account();
  const [{ identity }] = await account.filtered([goodLetter("Newsletter")]);
  // A move that is quicker than any person would teach nothing anyway.
  await chaff.pass(QUICKEST_PERSON_MS);
  account.onPhone("INBOX", ["Newsletter"], { junk: true, to: "Junk" });
  await account.fetch("INBOX", "Junk");
  expect(await chaff.queued("maybe-not-junk")).toMatchObject([{ subject: "Newsletter" }]);
  expect([chaff.taught, await chaff.lessonOn("Newsletter")]).toEqual([TRAINED, undefined]);

  await chaff.call("teach", { target: { queued: [`maybeNotJunk:${identity}`] }, label: "good" });
  expect(account.subjects()).toEqual(["Newsletter"]);
  expect(await chaff.queued("maybe-not-junk")).toEqual([]);
});

test("a question ends when another computer takes the tag off, or the phone replies", async () => {
  const account = await chaff.account();
  await chaff.call("changeSettings", UNSURE.settings);
  const subjects = ["Answered", "Replied to", "Still open"];
  const [, { place }] = await account.filtered(subjects.map(UNSURE.letter));
  const tagged = () => account.messages().flatMap(({ subject, tags }) => (tags.length > 0 ? subject : []));
  expect(tagged()).toEqual(subjects);

  account.onPhone("INBOX", ["Answered"], { tags: [] });
  const headers = [`In-Reply-To: <${place.headerMessageId}>`];
  const reply = letter({
    subject: "Re: Replied to",
    from: "me@home.test",
    to: "sender@somewhere.test",
    headers,
  });
  account.deliver([reply], { folder: "Sent", read: true });
  await account.fetch("INBOX", "Sent");
  await chaff.rest();
  expect(await chaff.history("waiting")).toMatchObject([{ subject: "Still open" }]);
  expect([tagged(), chaff.taught]).toEqual([["Still open"], TRAINED]);
});

test("a move on the phone into a bucket's folder teaches that bucket, and one out of it no bucket", async () => {
  const account = await chaff.account("me", ["Bills"]);
  const draft = {
    id: null,
    name: "Bills",
    colour: "#336699",
    tagged: false,
    folderId: account.folder("Bills"),
  };
  const { id } = await chaff.call("saveBucket", draft);
  await account.filtered([goodLetter("Invoice")]);
  account.onPhone("INBOX", ["Invoice"], { read: true, to: "Bills" });
  await account.fetch("INBOX", "Bills");
  expect(await chaff.entry("Invoice")).toMatchObject({ taughtBucketId: id, bucketTaughtBy: "otherProgram" });
  expect(await chaff.ask("buckets")).toMatchObject([{ taught: 1 }]);

  account.onPhone("Bills", ["Invoice"], { to: "INBOX" });
  await account.fetch("INBOX", "Bills");
  expect(await chaff.entry("Invoice")).toMatchObject({ taughtBucketId: NO_BUCKET });
  expect(await chaff.ask("buckets")).toMatchObject([{ taught: 0 }]);
  expect(account.subjects()).toEqual(["Invoice"]);
});

test("a move into Junk on the phone teaches junk, unlike a copy, a sweep or the server's delivery", async () => {
  const account = await chaff.account();
  const swept = many(25, (n) => `Swept ${n}`);
  await account.filtered(["By hand", "Copied", ...swept].map((subject) => goodLetter(subject)));
  account.onPhone("INBOX", ["By hand"], { read: true, to: "Junk" });
  account.onPhone("INBOX", ["Copied"], { read: true, copyTo: "Junk" });
  account.deliver([goodLetter("By the server")], { folder: "Junk" });
  await account.fetch("INBOX", "Junk");
  expect(await chaff.entry("By hand")).toMatchObject({ taught: "junk", taughtBy: "otherProgram" });

  await chaff.pass(60_000);
  account.onPhone("INBOX", swept, { read: true, to: "Junk" });
  await account.fetch("INBOX", "Junk");
  await chaff.pass(60_000);
  expect(chaff.taught).toEqual({ ...TRAINED, junk: 31 });
  await chaff.call("undo");
  expect(chaff.taught).toEqual(TRAINED);
  expect(account.subjects("Junk")).toContain("By hand");
});
