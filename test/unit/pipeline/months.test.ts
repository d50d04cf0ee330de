// A large first run, and then months in which more good mail goes uncorrected than any window of Chaff's has room for.
import { expect, test } from "vitest";
import { DAY_MS } from "../../../src/engine/time";
import { corpus, goodOf, junkOf } from "../../support/corpus";
import { FakeChaff } from "../../support/fake/chaff";
import { daysAgo, goodLetter, received } from "../../support/letters";
import { training } from "../../support/training";

const chaff = FakeChaff.forEachTest({ trained: false });
const mail = corpus(0, 6046);
const [good, junk] = [goodOf(mail), junkOf(mail)];
const WEEKS = 10;

const dated = (date) => (raw) =>
  `${received(date)}\n${raw.toString("latin1").replace(/^Date: .*/im, `Date: ${date.toUTCString()}`)}`;
const bytesOf = (text) => Buffer.from(text, "latin1");

test("after ten weeks and 1,400 uncorrected good messages, Chaff goes on filtering", async () => {
  const account = await chaff.account();
  const past = (messages) => messages.map(dated(daysAgo(30))).map(bytesOf);
  account.deliver(past(good.slice(0, 1500)), { folder: "Archives", read: true });
  account.deliver(past(junk.slice(0, 1000)), { folder: "Junk", read: true });
  const request = training([account.folder("Archives")], [account.junk], { recentOnly: true });
  expect(await chaff.job("train", request)).toMatchObject({ state: "done" });
  await account.filtered([goodLetter("Welcome")]);
  const { taught } = chaff;

  const movedOf = async (messages) => {
    const before = account.messages("Junk").length;
    await account.receive(messages.map(dated(new Date())).map(bytesOf));
    return account.messages("Junk").length - before;
  };
  let lost = 0;
  for (let week = 0; week < WEEKS; week++) {
    lost += await movedOf(good.slice(2750 + 140 * week, 2750 + 140 * (week + 1)));
    // The phone has read a few, and the computer is off for most of the week.
    for (const message of account.messages().slice(-10)) message.read = true;
    await account.fetch("INBOX");
    await chaff.pass(DAY_MS / 2);
    chaff.crash();
    await chaff.pass(6.5 * DAY_MS);
    await chaff.start();
  }
  expect(lost).toBeLessThanOrEqual(7);
  expect(await movedOf(junk.slice(1120, 1220))).toBeGreaterThanOrEqual(85);
  // Only what was read and kept is a lesson.
  expect(chaff.taught.good - taught.good).toSatisfy((count) => count > 5 * WEEKS && count <= 10 * WEEKS);
  expect((await chaff.status()).problems).toEqual([]);
  expect(await chaff.stored("arrivals")).toEqual([]);
});
