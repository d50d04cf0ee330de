// The two waits that users feel, on an IMAP account: the first run, and the verdict on a new message.
import { setTimeout } from "node:timers/promises";
import { addAccount, fetchMail } from "../support/accounts";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { Dovecot } from "../support/dovecot";
import { GTUBE, goodLetter, letter, many } from "../support/letters";
import { countingMail } from "../support/mail-counts";
import { Page } from "../support/page";
import { Thunderbird } from "../support/thunderbird";
import { until } from "../support/waiting";
import { median, memoryMb, rounded } from "./measures";

const JUNK = 300;
const HOUR = 3_600_000;
const SAMPLES = 3;
const PATIENCE_MS = 900_000;

/** `size` read messages in the inbox, one an hour up to now, and a junk folder that was never opened. */
export async function measureLargeMailbox(preferences, size, { learnTheRest }) {
  const [dovecot, thunderbird] = await Promise.all([Dovecot.start(), Thunderbird.start({ preferences })]);
  try {
    const account = await fillAccount(thunderbird, dovecot, "large", size);
    const { page, firstRun } = await getStarted(thunderbird);

    const verdictSeconds = async (prepare = async () => {}) => {
      const times = [];
      for (let each = 0; each < SAMPLES; each++) {
        await setTimeout(2000);
        await prepare();
        times.push(await timeVerdict(thunderbird, dovecot, account));
      }
      return rounded(median(times) / 1000);
    };
    const usual = await verdictSeconds();
    const afterReadMail = await verdictSeconds(async () => {
      dovecot.deliver(account.user, [goodLetter("Seen on the phone")], { read: true });
      await fetchMail(thunderbird, account.inbox);
    });
    const figures = {
      firstRun,
      verdictSeconds: { usual, afterReadMail },
    };
    if (!learnTheRest || !(await page.text("[data-action=train-rest]"))) return figures;

    const rest = await watchingMemory(thunderbird, async () => {
      await page.click("[data-action=train-rest]");
      const { id } = await until(async () => {
        const { job } = await page.call("status");
        return job.state === "running" && job;
      }, "the job");
      figures.verdictSeconds.whileLearning = await verdictSeconds();
      while ((await page.call("status")).job.state === "running") await setTimeout(1000);
      return page.jobEnd(id);
    });
    const { milliseconds: restMs, result } = rest.result;
    return { ...figures, rest: { seconds: rounded(restMs / 1000), read: result.read, peakMb: rest.peakMb } };
  } finally {
    await Promise.all([thunderbird.stop(), dovecot.stop()]);
  }
}

/** Installs Chaff, and has it learn from the folders that it suggests. */
export async function getStarted(thunderbird) {
  await thunderbird.install();
  const page = new Page(thunderbird, "ui/options/options.html");
  await until(() => page.run(() => !!document.querySelector("[data-action=train]:enabled")), "Get started");
  const { result, peakMb } = await watchingMemory(thunderbird, () =>
    countingMail(thunderbird, () => page.run(timeGetStarted)),
  );
  const { listed, read, result: milliseconds } = result;
  return { page, firstRun: { seconds: rounded(milliseconds / 1000), listed, read, peakMb } };
}

export async function fillAccount(thunderbird, dovecot, user, size) {
  const stream = corpus(0, 6000);
  const copies = (messages, count) =>
    many(count, (n) => {
      const date = new Date(Date.now() - (count - n) * HOUR).toUTCString();
      const text = messages[n % messages.length].toString("latin1");
      return Buffer.from(
        text.replace(/^Date:.*/im, `Date: ${date}`).replace(/^(Message-ID: *<?)/im, `$1copy${n}.`),
        "latin1",
      );
    });
  dovecot.deliver(user, copies(goodOf(stream), size), { read: true });
  dovecot.deliver(user, copies(junkOf(stream), JUNK), { mailbox: "Junk" });
  const account = await addAccount(thunderbird, dovecot, user);
  await thunderbird.run((id) => folderAt(id).updateFolder(null), account.inbox);
  const isFetched = (id, all) => folderAt(id).getTotalMessages(false) === all;
  await until(() => thunderbird.run(isFetched, account.inbox, size), "the inbox", PATIENCE_MS);
  return account;
}

/** Runs in the page: from the click to the figures of the self-test. */
function timeGetStarted() {
  const started = performance.now();
  document.querySelector("[data-action=train]").click();
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector(".figures")) return;
      observer.disconnect();
      resolve(performance.now() - started);
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
}

/** From asking the server for new mail until the message is marked as junk. */
function timeVerdict(thunderbird, dovecot, account) {
  dovecot.deliver(account.user, [letter({ subject: "New", body: GTUBE })]);
  return thunderbird.run((id) => {
    const { messageTracker } = ExtensionParent.apiManager.global;
    const started = Date.now();
    folderAt(id).updateFolder(null);
    return new Promise((resolve) =>
      messageTracker.on(
        "message-updated",
        (_event, _header, { junk }) => junk && resolve(Date.now() - started),
      ),
    );
  }, account.inbox);
}

/** The most that the add-on's process held during `task`, sampled inside Thunderbird. */
async function watchingMemory(thunderbird, task) {
  await thunderbird.run(`() => {
    const watch = { peak: 0 };
    const sample = async () => (watch.peak = Math.max(watch.peak, (await (${memoryMb})(false)).addOn));
    watch.timer = mainWindow.setInterval(sample, 250);
    mainWindow.memoryWatch = watch;
  }`);
  const result = await task();
  const peakMb = await thunderbird.run(() => {
    mainWindow.clearInterval(mainWindow.memoryWatch.timer);
    return mainWindow.memoryWatch.peak;
  });
  return { result, peakMb };
}
