import { expect, test } from "vitest";
import { discoverFolders, select } from "../../support/accounts";
import { goodLetter, junkLetter, letter, many, prose } from "../../support/letters";
import { chooseFromMenu, dragKept, tag } from "../../support/user";
import { Setting } from "../setting";

const chaff = Setting.forFile({ trained: false });

const TOPICS = {
  Projects: "sprint deadline milestone backlog standup roadmap estimate ticket deploy staging branch feature",
  Receipts: "invoice payment order total receipt shipping card amount tax paid refund delivery",
  Garden: "tomato compost seedling pruning harvest soil watering bulbs greenhouse mulch roses weeds",
};
let seed = 0;
const about = (topic, subject, options) =>
  letter({
    subject,
    from: `news@${topic.toLowerCase()}.test`,
    body: prose(TOPICS[topic], ++seed),
    ...options,
  });
const onServer = (mailbox) => expect.poll(() => chaff.dovecot.subjects("sorter", mailbox));
const bucket = async (name) => (await chaff.call("buckets")).find((each) => each.name === name);
let account;

test("buckets made from three IMAP folders file new mail on the server, and leave a friend's letter", async () => {
  for (const topic of Object.keys(TOPICS)) {
    chaff.dovecot.deliver(
      "sorter",
      many(15, (n) => about(topic, `${topic} ${n}`)),
      { mailbox: topic, read: true },
    );
  }
  account = await chaff.account("sorter");
  await discoverFolders(chaff.thunderbird, account, Object.keys(TOPICS));
  for (const topic of Object.keys(TOPICS))
    await expect.poll(() => chaff.subjectsIn(account.folder(topic))).toHaveLength(15);
  const job = await chaff.page.job("bucketsFromFolders", {
    folderIds: Object.keys(TOPICS).map(account.folder),
  });
  expect(job.result).toMatchObject({ read: 45, taught: 45, errors: 0 });
  const friend = letter({
    subject: "Birthday",
    from: "cousin@family.test",
    body: "Dear both, will you come to the party on Sunday? Bring the children and the dog. Love from all of us.",
  });
  await chaff.filtered(account, [
    ...Object.keys(TOPICS).map((topic) => about(topic, `New in ${topic}`)),
    friend,
  ]);
  for (const topic of Object.keys(TOPICS)) await onServer(topic).toContain(`New in ${topic}`);
  await onServer("INBOX").toEqual(["Birthday"]);
  // Its own moves taught Chaff nothing.
  expect(await chaff.call("buckets")).toMatchObject(many(3, () => ({ taught: 15, filed: 1, corrected: 0 })));
});

test("dragging a filed message to another bucket corrects it, and again undoes the earlier lesson", async () => {
  const seeds = about("Garden", "Seed order", { from: "shop@seeds.test" });
  await chaff.filtered(account, [seeds]);
  await expect.poll(() => chaff.subjectsIn(account.folder("Garden"))).toContain("Seed order");
  await dragKept(chaff.thunderbird, account.folder("Garden"), ["Seed order"], account.folder("Projects"));
  await expect.poll(() => bucket("Projects")).toMatchObject({ taught: 16 });
  await expect.poll(() => chaff.subjectsIn(account.folder("Projects"))).toContain("Seed order");
  await dragKept(chaff.thunderbird, account.folder("Projects"), ["Seed order"], account.folder("Receipts"));
  await expect.poll(() => bucket("Receipts")).toMatchObject({ taught: 16 });
  expect([await bucket("Projects"), await bucket("Garden")]).toMatchObject([
    { taught: 15 },
    { filed: 2, corrected: 1 },
  ]);

  await chaff.filtered(account, [
    seeds.replace("Seed order", "Seed order two").replace("Message-ID: <", "Message-ID: <x"),
  ]);
  await onServer("Receipts").toContain("Seed order two");
});

test("a bucket's tag and the context menu teach it, and removing it takes its lessons out exactly", async () => {
  const before = await chaff.call("database");
  const family = await chaff.call("saveBucket", {
    id: null,
    name: "Family & friends",
    colour: "#336699",
    tagged: true,
    folderId: null,
  });
  await chaff.filtered(account, [
    letter({ subject: "Picnic", body: "Shall we have a picnic by the lake with grandmother?" }),
  ]);
  await tag(chaff.thunderbird, account.inbox, ["Birthday"], family.tag);
  await expect.poll(() => bucket(family.name)).toMatchObject({ taught: 1 });
  await select(chaff.thunderbird, account.inbox, ["Picnic"]);
  await chooseFromMenu(chaff.thunderbird, "message", family.name);
  await expect.poll(() => chaff.messageIn(account.inbox, "Picnic")).toMatchObject({ tags: [family.tag] });
  expect(await bucket(family.name)).toMatchObject({ taught: 2 });

  await chaff.call("removeBucket", { id: family.id });
  expect(await chaff.call("database")).toEqual(before);
  expect(await chaff.messageIn(account.inbox, "Picnic")).toMatchObject({ tags: [family.tag] });
});

test("the first matching rule decides without learning, and a bucket never changes a junk verdict", async () => {
  await chaff.train();
  const garden = (await bucket("Garden")).id;
  const rules = [
    { field: "subject", contains: "ALLOTMENT", target: garden },
    { field: "listId", contains: "chatter.lists.test", target: "junk" },
  ];
  await chaff.call("saveRules", { rules });
  await chaff.call("addToList", { list: "deny", input: "@receipts.test" });
  const lessons = await chaff.stored("lessons");
  const headers = ["List-Id: <chatter.lists.test>"];
  const entries = await chaff.filtered(account, [
    junkLetter("Your allotment", { headers }),
    goodLetter("Idle talk", { headers }),
    about("Receipts", "Denied receipt"),
  ]);
  expect(entries).toMatchObject([
    { verdict: "good", bucketId: garden, reason: { kind: "rule", rule: rules[0] } },
    { verdict: "junk", bucketId: null, reason: { kind: "rule", rule: rules[1] } },
    { verdict: "junk", bucketId: null },
  ]);
  await onServer("Garden").toContain("Your allotment");
  await onServer("Junk").toEqual(["Denied receipt", "Idle talk"]);
  expect(await chaff.stored("lessons")).toEqual(lessons);
  expect(chaff.errors).toEqual([]);
});
