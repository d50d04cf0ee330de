import { expect, test } from "vitest";
import { discoverFolders, select } from "../../support/accounts";
import { many } from "../../support/letters";
import { Page } from "../../support/page";
import { nearCopyOf, subjectOf, topicLetter } from "../../support/topics";
import { chooseFromMenu, dragKept, tag, untag } from "../../support/user";
import { choose, open, sees, texts } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile({ trained: false });

const NO_BUCKET = 200;
const LAST_WEEK = new Date(Date.now() - 7 * 86_400_000);
const letters = (topic, from, count, options) => many(count, (n) => topicLetter(topic, from + n, options));
const onServer = (mailbox) => expect.poll(() => chaff.dovecot.subjects("topics", mailbox));
const bucket = async (name) => (await chaff.call("buckets")).find((each) => each.name === name);
const inNone = async (origin) =>
  (await chaff.stored("lessons")).filter((each) => each.category === NO_BUCKET && each.origin === origin)
    .length;
const bucketsOf = async (messages) =>
  (await chaff.filtered(account, messages)).map(({ bucketId }) => bucketId);
let account;

test("buckets made from two folders say how well they sort, file their topics and leave the rest", async () => {
  const old = { date: LAST_WEEK };
  for (const mailbox of ["Work", "Garden"])
    chaff.dovecot.deliver("topics", letters(mailbox, 0, 25, old), { mailbox, read: true });
  const unfiled = letters("Work", 25, 10, old);
  chaff.dovecot.deliver(
    "topics",
    [...letters("Family", 0, 20, old), ...letters("Travel", 0, 20, old), ...unfiled],
    { read: true },
  );
  account = await chaff.account("topics");
  await discoverFolders(chaff.thunderbird, account, ["Work", "Garden"]);
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toHaveLength(50);
  for (const name of ["Work", "Garden"])
    await expect.poll(() => chaff.subjectsIn(account.folder(name))).toHaveLength(25);

  const { result } = await chaff.page.job("bucketsFromFolders", {
    folderIds: ["Work", "Garden"].map(account.folder),
  });
  expect(result).toMatchObject({ read: 50, taught: 50, errors: 0 });
  expect(result.sorting.unfiled).toBeGreaterThanOrEqual(unfiled.length);
  expect(await inNone("training")).toBe(50 - result.sorting.unfiled);
  const page = await open(chaff.thunderbird, "buckets");
  await sees(page, "How well your buckets sort");
  expect(await texts(page, ".sorting-report tbody tr")).toEqual([
    expect.stringMatching(/^Work 100% \(25 of 25\) – 0% \(0 of \d+\)$/),
    expect.stringMatching(/^Garden 100% \(25 of 25\) – 0% \(0 of \d+\)$/),
  ]);
  await chaff.openPage();

  const [work, garden] = [letters("Work", 100, 5), letters("Garden", 100, 5)];
  const rest = [...letters("Family", 100, 5), ...letters("Music", 100, 5)];
  const ids = [(await bucket("Work")).id, (await bucket("Garden")).id, null, null];
  expect(await bucketsOf([...work, ...garden, ...rest])).toEqual(ids.flatMap((id) => many(5, () => id)));
  await onServer("Work").toEqual(expect.arrayContaining(work.map(subjectOf)));
  await onServer("Garden").toEqual(expect.arrayContaining(garden.map(subjectOf)));
  await onServer("INBOX").toEqual(expect.arrayContaining(rest.map(subjectOf)));
});

test("dragging a filed message back to the inbox keeps its near copy there", async () => {
  const text = topicLetter("Garden", 200);
  await chaff.filtered(account, [text]);
  await expect.poll(() => chaff.subjectsIn(account.folder("Garden"))).toContain(subjectOf(text));
  await dragKept(chaff.thunderbird, account.folder("Garden"), [subjectOf(text)], account.inbox);
  await expect.poll(() => inNone("user")).toBe(1);
  const garden = await bucket("Garden");
  expect(garden).toMatchObject({ corrected: 1 });
  // Until the server has made the move, a placeholder holds the number that the next new message would get.
  await onServer("INBOX").toContain(subjectOf(text));
  expect(await bucketsOf([nearCopyOf(text), topicLetter("Garden", 201)])).toEqual([null, garden.id]);
  await onServer("INBOX").toContain(subjectOf(nearCopyOf(text)));
});

test("No bucket in the menu brings a message back to the inbox, and Undo takes that back exactly", async () => {
  const subject = subjectOf(topicLetter("Work", 100));
  const before = await chaff.stored("lessons");
  await expect.poll(() => chaff.subjectsIn(account.folder("Work"))).toContain(subject);
  await select(chaff.thunderbird, account.folder("Work"), [subject]);
  await chooseFromMenu(chaff.thunderbird, "message", "No bucket");
  await onServer("INBOX").toContain(subject);
  expect(await inNone("user")).toBe(2);
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toContain(subject);
  await chaff.call("undo");
  await onServer("Work").toContain(subject);
  expect(await chaff.stored("lessons")).toEqual(before);
});

test("the panel gives the chance of no bucket and offers it, and the history tells of it", async () => {
  const subject = subjectOf(topicLetter("Music", 100));
  await select(chaff.thunderbird, account.inbox, [subject]);
  const panel = await Page.panel(chaff.thunderbird);
  await sees(panel, /No bucket\s+\d+%/, "[data-chance=none]");
  await choose(panel, "[name=bucket]", "No bucket");
  await panel.click("[data-action=bucket]");
  await expect.poll(() => inNone("user")).toBe(2);
  await panel.close();
  await sees(await open(chaff.thunderbird, "history"), "You said: No bucket");
  await chaff.openPage();
  expect((await chaff.history("corrected")).map((row) => row.subject)).not.toContain(subject);
});

test("a new bucket learns though its mail was left in the inbox, and taking its tag off teaches no bucket", async () => {
  const draft = { id: null, name: "Travel", colour: "#336699", tagged: true, folderId: null };
  const travel = await chaff.call("saveBucket", draft);
  const before = await inNone("training");
  await tag(chaff.thunderbird, account.inbox, letters("Travel", 0, 5).map(subjectOf), travel.tag);
  // The five that were taught, and most of the fifteen that were not.
  await expect.poll(() => inNone("training")).toBeLessThan(before - 5 - 15 / 2);
  const fresh = letters("Travel", 100, 3);
  expect(await bucketsOf([...fresh, topicLetter("Family", 110)])).toEqual([
    travel.id,
    travel.id,
    travel.id,
    null,
  ]);

  await expect
    .poll(() => chaff.messageIn(account.inbox, subjectOf(fresh[0])))
    .toMatchObject({ tags: [travel.tag] });
  await untag(chaff.thunderbird, account.inbox, [subjectOf(fresh[0])], travel.tag);
  await expect.poll(() => inNone("user")).toBe(3);
  expect(await bucketsOf([nearCopyOf(fresh[0])])).toEqual([null]);
});

test("upkeep learns the mail that has been left in the inbox for days, and none that is newer", async () => {
  const before = await inNone("training");
  await chaff.filtered(account, letters("Music", 200, 4, { date: new Date(Date.now() - 3 * 86_400_000) }));
  await chaff.page.run(() => browser.alarms.create("upkeep", { when: Date.now() }));
  await expect.poll(() => inNone("training")).toBe(before + 4);
});

test("removing a bucket drops its scores, and removing the last forgets what belongs in none", async () => {
  const scores = async () =>
    Object.values((await chaff.stored("meta")).find((row) => row[0]?.likeliest !== undefined) ?? []);
  const [first, ...others] = await chaff.call("buckets");
  await chaff.call("removeBucket", { id: first.id });
  const left = new Set((await scores()).flatMap(({ likeliest, taught }) => [likeliest, taught]));
  expect([first.id, others[0].id, NO_BUCKET].map((id) => left.has(id))).toEqual([false, true, true]);
  for (const { id } of others) await chaff.call("removeBucket", { id });
  expect([await chaff.stored("lessons"), await scores()]).toEqual([[], []]);
  expect(chaff.errors).toEqual([]);
});
