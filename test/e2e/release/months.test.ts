// A large first run, and then more uncorrected good mail than any window of Chaff's has room for.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fillLocalFolder } from "../../support/accounts";
import { corpus, goodOf, junkOf } from "../../support/corpus";
import { Dovecot } from "../../support/dovecot";
import { goodLetter } from "../../support/letters";
import { hasRelease, releasedAddOn, SECOND_RELEASE } from "../../support/released";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { until } from "../../support/waiting";
import { Setting } from "../setting";

const mail = corpus(0, 6046);
const [good, junk] = [goodOf(mail), junkOf(mail)];
const chaff = new Setting();
const folders = [];
let account;
let deliveries = 0;

async function firstRun() {
  const request = training([folders[0]], [folders[1]], { recentOnly: true });
  expect(await chaff.page.job("train", request)).toMatchObject({ state: "done" });
}

/** Delivers the mail with a server's stamp of now, and returns how much of it Chaff moved. */
async function movedOf(messages) {
  const judged = async () =>
    (await chaff.call("history", { show: "all", search: "", offset: 0, limit: 1 })).total;
  const judgedBefore = await judged();
  const stamp = `Received: by imap.home.test id ${++deliveries}; ${new Date().toUTCString()}\n`;
  await chaff.deliver(
    account,
    messages.map((raw) => Buffer.concat([Buffer.from(stamp), raw])),
  );
  await until(async () => (await judged()) >= judgedBefore + messages.length, "the verdicts", 300_000);
  await chaff.idle();
  const { rows } = await chaff.call("history", {
    show: "all",
    search: "",
    offset: 0,
    limit: messages.length,
  });
  const moved = rows.filter(({ verdict }) => verdict === "junk").length;
  const inJunk = () => chaff.dovecot.messages("reader", "Junk").filter(({ text }) => text.startsWith(stamp));
  await expect.poll(() => inJunk().length).toBe(moved);
  return moved;
}

// This takes minutes, so it runs only with `npm run test:months`.
describe.runIf(process.env.npm_lifecycle_event === "test:months" && hasRelease(SECOND_RELEASE))(
  "after 1,400 uncorrected good messages",
  { timeout: 600_000 },
  () => {
    beforeAll(async () => {
      const released = releasedAddOn(SECOND_RELEASE);
      [chaff.dovecot, chaff.thunderbird] = await Promise.all([Dovecot.start(), Thunderbird.start()]);
      folders.push(await fillLocalFolder(chaff.thunderbird, "Archives", good.slice(0, 1500)));
      folders.push(await fillLocalFolder(chaff.thunderbird, "Junk", junk.slice(0, 1000)));
      await chaff.thunderbird.install(released);
      await chaff.openWelcome();
      await firstRun();
      account = await chaff.account("reader");
      await chaff.filtered(account, [goodLetter("Welcome")]);
    }, 480_000);

    afterAll(() => Promise.all([chaff.thunderbird?.stop(), chaff.dovecot?.stop()]));

    test("a profile that stopped filtering under version 1.1 recovers with the update, and its record of senders fills", async () => {
      await movedOf(good.slice(1500, 2900));
      expect(await movedOf(junk.slice(1000, 1020))).toBe(0);
      const taught = await chaff.taught();

      await chaff.thunderbird.install();
      await until(async () => {
        await chaff.openPage();
        return "decline" in (await chaff.call("status"));
      }, "the update");
      expect(await chaff.taught()).toEqual(taught);
      expect(await movedOf(junk.slice(1020, 1120))).toBeGreaterThanOrEqual(85);
      expect(await movedOf(good.slice(2900, 3000))).toBeLessThanOrEqual(1);
      const withSender = async () => (await chaff.stored("lessons")).filter(({ sender }) => sender).length;
      await expect.poll(withSender, { interval: 1000 }).toBeGreaterThan(1000);
    });
  },
);
