// How long new junk stays in an IMAP inbox: in a flood, and behind a slow server. Thunderbird without Chaff fetches
// the same mail, and moves the junk with a message filter.
import { setTimeout } from "node:timers/promises";
import { addAccount, discoverFolders, fetchMail, fillLocalFolder } from "../support/accounts";
import { Dovecot } from "../support/dovecot";
import { goodLetter, junkLetter, many } from "../support/letters";
import { Line } from "../support/line";
import { addFilter } from "../support/message-filters";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { until } from "../support/waiting";
import { installChaff, rounded } from "./measures";

const CASES = {
  flood500: { good: 250, junk: 250 },
  flood5000: { good: 2500, junk: 2500 },
  slowServer: { good: 0, junk: 50, delayMs: 400 },
};
const PATIENCE_MS = 900_000;

export async function measureArrivals(preferences) {
  const figures = {};
  for (const [name, mail] of Object.entries(CASES)) {
    const alone = await secondsToSort(preferences, mail, false);
    figures[name] = { seconds: await secondsToSort(preferences, mail, true), withoutChaff: alone };
  }
  const growth = (key) => rounded(figures.flood5000[key] / figures.flood500[key]);
  return { ...figures, tenTimesTheMail: { ratio: growth("seconds"), withoutChaff: growth("withoutChaff") } };
}

/** From asking the server for new mail until the inbox shows only the good mail. */
async function secondsToSort(preferences, { good, junk, delayMs = 0 }, withChaff) {
  const [dovecot, thunderbird] = await Promise.all([Dovecot.start(), Thunderbird.start({ preferences })]);
  const line = await Line.to(dovecot);
  try {
    const account = await addAccount(thunderbird, dovecot, "busy", delayMs > 0 ? { port: line.port } : {});
    await discoverFolders(thunderbird, account, ["Junk"]);
    for (const id of [account.junk, account.inbox]) await fetchMail(thunderbird, id);
    if (withChaff) await installAndTrain(thunderbird);
    else await addFilter(thunderbird, account.inbox, "Offer", account.junk);
    // The checks of a first start are over by then.
    await setTimeout(5000);

    const isJunk = (n) => good === 0 || n % 2 === 1;
    dovecot.deliver(
      "busy",
      many(good + junk, (n) => (isJunk(n) ? junkLetter(`Offer ${n}`) : goodLetter(`Note ${n}`))),
    );
    line.delayMs = delayMs;
    const started = Date.now();
    await thunderbird.run((id) => folderAt(id).updateFolder(null), account.inbox);
    const isSorted = async () => {
      await setTimeout(200);
      const shown = await thunderbird.run((id) => folderAt(id).getTotalMessages(false), account.inbox);
      return shown === good && dovecot.count("busy", "Junk") === junk;
    };
    await until(isSorted, "the junk to leave", PATIENCE_MS);
    return rounded((Date.now() - started) / 1000);
  } finally {
    line.cut();
    await Promise.all([thunderbird.stop(), dovecot.stop()]);
  }
}

async function installAndTrain(thunderbird) {
  const fill = (name, make) =>
    fillLocalFolder(
      thunderbird,
      name,
      many(30, (n) => make(`${name} ${n}`)),
    );
  const [good, junk] = [await fill("Good", goodLetter), await fill("Bad", junkLetter)];
  const page = await installChaff(thunderbird);
  await page.job("train", training([good], [junk]));
}
