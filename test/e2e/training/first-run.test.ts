// Get started on IMAP accounts as they are on the first day. The tests count messages, and time nothing.
import { describe, expect, test } from "vitest";
import { addAccount, fetchMail, messagesIn } from "../../support/accounts";
import { GTUBE, goodLetter, junkLetter, letter, many } from "../../support/letters";
import { countingMail } from "../../support/mail-counts";
import { training } from "../../support/training";
import { until } from "../../support/waiting";
import { open, sees } from "../pages/pages";
import { Setting } from "../setting";

const HOUR = 3_600_000;
const FIRST_RUN_GOOD = 2500;
// A folder not much larger than the first run's choice is simply listed whole.
const LARGE = { inbox: 3 * FIRST_RUN_GOOD, junk: 60 };

let large;

const setting = Setting.forFile({
  trained: false,
  async prepare({ thunderbird, dovecot }) {
    // The last three months are empty, and the newest messages are those of the highest numbers.
    const dateOf = (n) => new Date(Date.now() - (LARGE.inbox - n + 2200) * HOUR);
    const inbox = many(LARGE.inbox, (n) =>
      goodLetter(`Notes ${n}`, { date: dateOf(n), from: `desk${n % 200}@office.test` }),
    );
    dovecot.deliver("large", inbox, { read: true });
    const junk = many(LARGE.junk, (n) =>
      junkLetter(`Prize ${n}`, { date: new Date(Date.now() - (n + 1) * HOUR) }),
    );
    dovecot.deliver("large", junk, { mailbox: "Junk" });
    large = await addAccount(thunderbird, dovecot, "large");
    await until(async () => {
      await fetchMail(thunderbird, large.inbox);
      return thunderbird.run(
        (id, all) => folderAt(id).getTotalMessages(false) === all,
        large.inbox,
        LARGE.inbox,
      );
    }, "the inbox");
  },
});

const tabs = () =>
  setting.thunderbird.run(() => tabmail.tabInfo.map((tab) => tab === tabmail.currentTabInfo));

describe("a large inbox and a junk folder that was never opened", () => {
  test("one click fetches the junk, lists a part of the inbox, and reads each chosen message once", async () => {
    expect(await messagesIn(setting.thunderbird, large.junk)).toEqual([]);
    // The offer to sort the inbox reads mail too, so it is seen to its end and declined.
    await until(async () => (await setting.call("inboxOffer")).progress === null, "the offer");
    await setting.page.run(() => localStorage.setItem("sortingDeclined", ""));
    const page = await open(setting.thunderbird, "welcome");
    await sees(page, /Junk|Spam/, ".side.junk .chosen");
    const tabsBefore = await tabs();
    const { listed, read } = await countingMail(setting.thunderbird, async () => {
      await page.click("[data-action=train]");
      await until(() => page.text(".figures"), "the result", 200_000);
    });
    expect(await setting.taught()).toEqual({ good: FIRST_RUN_GOOD, junk: LARGE.junk });
    expect(read).toBe(FIRST_RUN_GOOD + LARGE.junk);
    expect(listed).toBeLessThan(2 * FIRST_RUN_GOOD);
    expect(await tabs()).toEqual(tabsBefore);
    expect(setting.dovecot.messages("large", "Junk").filter((each) => each.read)).toEqual([]);
    await sees(page, "about 5,000 more messages");
  });

  test("learns from the rest when asked, filters new mail meanwhile, and can be cancelled", async () => {
    const { page } = setting;
    await page.click("[data-action=train-rest]");
    await sees(page, /% · .*left/, ".job");
    // By then the listing is over, and the first worker has made way for another.
    await until(async () => (await setting.call("status")).job.progress > 0.2, "the reading");
    const [entry] = await setting.filtered(large, [letter({ subject: "Meanwhile", body: GTUBE })]);
    expect(entry.verdict).toBe("junk");
    expect((await setting.call("status")).job.state).toBe("running");
    await page.click("[data-action=cancel-job]");
    await sees(page, "Training was cancelled");
    expect((await setting.call("status")).job.result.failures).toEqual([]);
    expect((await setting.taught()).good).toBeGreaterThan(FIRST_RUN_GOOD);
    await sees(page, "Learn from the rest");
  });
});

test("names a junk folder that gave nothing, and carries on once it holds mail", async () => {
  const account = await setting.account("late");
  await setting.call("resetDatabase");
  const page = await open(setting.thunderbird, "welcome");
  await page.job("train", training([], [account.junk], { recentOnly: true }));
  await sees(page, /Chaff found no mail in (Junk|Spam)/);
  const junk = many(12, (n) => junkLetter(`Late ${n}`));
  setting.dovecot.deliver("late", junk, { mailbox: "Junk" });
  await fetchMail(setting.thunderbird, account.junk);
  await sees(page, "Messages read: 12.");
  expect(await setting.taught()).toEqual({ good: 0, junk: 12 });
});
