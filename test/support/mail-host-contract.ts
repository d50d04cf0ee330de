// What the pipeline may expect of every host, the fake included.
//
// `open(letters)` makes a new mailbox whose inbox got these `{ raw, read }` in this order, and whose junk folder is
// empty. It gives `{ mail, inbox, junk }`: the host and the two folders' ids.
import { describe, expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse";
import { JUNK_TAG, UNSURE_TAG } from "../../src/engine/mail/own-tags";
import { goodLetter, many } from "./letters";

const OPTIONS = { ignoredWords: [] };
const dayOf = (n) => new Date(Date.UTC(2024, 4, 20 - n, 12));
/** A host may add status lines to a message, and change its line ends. The identity leaves those out. */
const identityOf = async (raw) => (await analyse(raw, OPTIONS)).identity;
const subjectsOf = (messages) => messages.map((each) => each?.subject ?? null);

/** Later ones are dated earlier, so that the order of arrival is not that of the dates. */
const LETTERS = many(5, (n) => ({
  raw: goodLetter(`Letter ${n}`, {
    from: "Anna Berg <anna@office.test>",
    id: `letter${n}@office.test`,
    date: dayOf(n),
  }),
  read: n < 2,
}));

async function gathered(pages) {
  const all = [];
  for await (const page of pages) all.push(page);
  return all;
}

async function opened(open, letters = LETTERS) {
  const { mail, inbox, junk } = await open(letters);
  const list = async (folderId, filter) => (await gathered(mail.pagesIn(folderId, 100, filter))).flat();
  /** A host may show a moved message in its new folder only a little later. */
  const shown = async (folderId, count) => {
    await expect.poll(() => list(folderId), { timeout: 60_000 }).toHaveLength(count);
    return list(folderId);
  };
  return { mail, inbox, junk, gone: `${inbox.split("://")[0]}://Gone`, list, shown, all: await list(inbox) };
}

/** For a host that only reads. */
export function mailReaderContract(open) {
  describe("as a reader of mail", () => {
    let once;
    const unchanged = () => {
      once ??= opened(open);
      return once;
    };

    test("it names the folders by their use, and lets only the inbox be filtered", async () => {
      const { mail, inbox, junk } = await unchanged();
      const account = (await mail.accounts()).find(({ folders }) => folders.some(({ id }) => id === inbox));
      const folder = (id) => account.folders.find((each) => each.id === id);
      expect(folder(inbox)).toMatchObject({ accountId: account.id, use: "inbox", filterable: true });
      expect(folder(junk)).toMatchObject({ accountId: account.id, use: "junk", filterable: false });
      expect(account.folders.filter(({ id }) => !id.startsWith(`${account.id}://`))).toEqual([]);
    });

    test("it counts a folder, and names one that is missing", async () => {
      const { mail, inbox, junk, gone, list } = await unchanged();
      expect(await mail.folderCounts(inbox)).toEqual({ total: 5, unread: 3 });
      expect(await mail.folderCounts(junk)).toEqual({ total: 0, unread: 0 });
      await expect(mail.folderCounts(gone)).rejects.toMatchObject({ code: "folderMissing" });
      await expect(list(gone)).rejects.toMatchObject({ code: "folderMissing" });
    });

    test("it lists in the order of arrival, in full pages", async () => {
      const { mail, inbox, junk, list } = await unchanged();
      expect((await gathered(mail.pagesIn(inbox, 2))).map(subjectsOf)).toEqual([
        ["Letter 0", "Letter 1"],
        ["Letter 2", "Letter 3"],
        ["Letter 4"],
      ]);
      expect(await list(junk)).toEqual([]);
    });

    test("it gives a message's headers, and a fingerprint of its own that lasts", async () => {
      const { inbox, all, list } = await unchanged();
      expect(all[1]).toMatchObject({
        folderId: inbox,
        headerMessageId: "letter1@office.test",
        sender: "Anna Berg <anna@office.test>",
        recipients: ["me@home.test"],
        time: dayOf(1).getTime(),
        ...{ read: true, junk: false, tags: [], headersOnly: false },
      });
      const fingerprints = all.map(({ fingerprint }) => fingerprint);
      expect([new Set(fingerprints).size, new Set(all.map(({ id }) => id)).size]).toEqual([5, 5]);
      expect((await list(inbox)).map(({ fingerprint }) => fingerprint)).toEqual(fingerprints);
    });

    test.each([
      ["the read mark", { read: false }, [2, 3, 4]],
      ["dates, with both ends", { fromDate: dayOf(3), toDate: dayOf(1) }, [1, 2, 3]],
      ["the Message-ID", { headerMessageId: "letter4@office.test" }, [4]],
      ["the junk flag", { junk: true }, []],
      ["several things at once", { read: true, toDate: dayOf(1) }, [1]],
    ])("it narrows a list by %s", async (_, filter, numbers) => {
      const { inbox, list } = await unchanged();
      expect(subjectsOf(await list(inbox, filter))).toEqual(numbers.map((n) => `Letter ${n}`));
    });

    test("it reads messages and loose bytes in order and in batches, past one that fails, and marks none read", async () => {
      const { mail, inbox, all } = await unchanged();
      const loose = goodLetter("Loose");
      const items = [
        { message: { ...all[0], id: 987_654_321 } },
        ...all.map((message) => ({ message })),
        { raw: Buffer.from(loose) },
      ].map((item, place) => ({ ...item, place }));
      const told = [];
      const onRead = ({ place }) => told.push(place);
      const batches = await gathered(mail.read(items, OPTIONS, { batchSize: 3, onRead }));
      expect(Math.max(...batches.map(({ length }) => length))).toBeLessThanOrEqual(3);

      const [missing, ...reads] = batches.flat();
      expect(missing).toMatchObject({ place: 0, analysis: null, failure: { code: "messageMissing" } });
      const identities = await Promise.all([...LETTERS.map(({ raw }) => raw), loose].map(identityOf));
      expect(reads.map(({ place, analysis, failure }) => [place, analysis.identity, failure])).toEqual(
        identities.map((identity, n) => [n + 1, identity, null]),
      );
      expect(told.sort()).toEqual(many(7, (n) => n));
      expect(await mail.folderCounts(inbox)).toEqual({ total: 5, unread: 3 });
    });

    test("it knows no stranger as a contact", async () => {
      const { mail } = await unchanged();
      expect(await mail.contactsAmong(["anna@office.test"])).toEqual(new Set());
    });
  });
}

/** For a host that also changes mail. */
export function mailHostContract(open) {
  mailReaderContract(open);

  describe("as a host", () => {
    const lapsed = (message) => ({ ...message, id: 987_654_321 });

    test("it finds a message by its id, and by its headers once the id has lapsed", async () => {
      const { mail, junk, all } = await opened(open);
      expect(await mail.byId(all[2])).toEqual(all[2]);
      expect(await mail.byId(lapsed(all[2]))).toBeNull();
      // After a restart, another message may have that id.
      expect(await mail.byId({ ...all[2], id: all[3].id })).toBeNull();
      expect(await mail.locate([{ ...all[2], id: all[3].id }, all[0]])).toEqual([all[2], all[0]]);
      expect(await mail.locate([{ ...lapsed(all[2]), folderId: junk }])).toEqual([null]);
      expect(await mail.locateAnywhere([{ ...lapsed(all[2]), folderId: junk }])).toEqual([all[2]]);
      expect(await identityOf(await mail.readRaw(all[2]))).toBe(await identityOf(LETTERS[2].raw));
      expect(mail.asReadAt(all[0], Date.now() + 60_000)).toEqual(all[0]);
    });

    test("it gives two copies of one message as two, and no third", async () => {
      const { mail, all } = await opened(open, [LETTERS[0], LETTERS[0]]);
      expect(all[0].fingerprint).toBe(all[1].fingerprint);
      const found = await mail.locate(many(3, () => lapsed(all[0])));
      expect(new Set(found.slice(0, 2).map(({ id }) => id))).toEqual(new Set(all.map(({ id }) => id)));
      expect(found[2]).toBeNull();
    });

    test("it sets the marks that are named, and leaves the others", async () => {
      const { mail, inbox, all, list } = await opened(open);
      await mail.ensureOwnTags([UNSURE_TAG, JUNK_TAG], []);
      expect(await mail.hasTag(UNSURE_TAG)).toBe(true);
      const change = async (message, each) => {
        const results = await mail.act([{ message, change: each }]);
        expect(results).toEqual([{ marked: true, moved: false, failure: null }]);
        return mail.byId(message);
      };
      expect(await change(all[2], { junk: true })).toMatchObject({ junk: true, read: false, tags: [] });
      expect(await change(all[2], { read: true })).toMatchObject({ junk: true, read: true });
      expect(await change(all[3], { addTags: [UNSURE_TAG] })).toMatchObject({ tags: [UNSURE_TAG] });
      expect(subjectsOf(await list(inbox, { junk: true }))).toEqual(["Letter 2"]);
      const tagged = { tags: { mode: "any", tags: { [UNSURE_TAG]: true } } };
      expect(subjectsOf(await list(inbox, tagged))).toEqual(["Letter 3"]);
      // The message that is handed over is from before the first tag.
      expect((await change(all[3], { addTags: [JUNK_TAG] })).tags.sort()).toEqual([JUNK_TAG, UNSURE_TAG]);
      expect(await change(all[3], { removeTags: [UNSURE_TAG] })).toMatchObject({ tags: [JUNK_TAG] });
      expect(await change(all[2], { junk: false })).toMatchObject({ junk: false, read: true });
    });

    test("it moves a message with its marks, bytes and fingerprint, past one that is gone", async () => {
      const { mail, inbox, junk, all, list, shown } = await opened(open);
      const change = { junk: true, moveTo: junk };
      const results = await mail.act([lapsed(all[0]), all[2]].map((message) => ({ message, change })));
      expect(results).toMatchObject([
        { moved: false, failure: { code: "messageMissing" } },
        { marked: true, moved: true, failure: null },
      ]);
      const [moved] = await shown(junk, 1);
      expect(moved).toMatchObject({ fingerprint: all[2].fingerprint, junk: true, read: false });
      expect(await identityOf(await mail.readRaw(moved))).toBe(await identityOf(LETTERS[2].raw));
      expect(subjectsOf(await list(inbox))).toEqual(["Letter 0", "Letter 1", "Letter 3", "Letter 4"]);
      expect([await mail.byId(all[2]), ...(await mail.locate([all[2]]))]).toEqual([null, null]);
      expect(subjectsOf(await mail.locateAnywhere([all[2]]))).toEqual(["Letter 2"]);
      await expect(mail.readRaw(all[2])).rejects.toMatchObject({ code: "messageMissing" });
    });

    test("it leaves a message where it is if the target is missing, or is its own folder", async () => {
      const { mail, inbox, gone, all, list } = await opened(open);
      const results = await mail.act([
        { message: all[0], change: { moveTo: gone } },
        { message: all[1], change: { moveTo: inbox } },
      ]);
      expect(results).toMatchObject([
        { moved: false, failure: { code: "moveFailed" } },
        { moved: false, failure: null },
      ]);
      expect(subjectsOf(await list(inbox))).toEqual(subjectsOf(all));
      expect(await mail.isGreyedOut(inbox)).toBe(false);
    });
  });
}
