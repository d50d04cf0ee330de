// How long new junk stays in an IMAP inbox: in a flood, and behind a slow server. The floor is an add-on that only
// reads the same mail through the same API, and moves the junk by its subject.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { strToU8, zipSync } from "fflate";
import { addAccount, discoverFolders, fetchMail, fillLocalFolder } from "../support/accounts";
import { Dovecot } from "../support/dovecot";
import { goodLetter, junkLetter, many } from "../support/letters";
import { Line } from "../support/line";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { until } from "../support/waiting";
import { cpuSeconds, installChaff, rounded } from "./measures";

const CASES = {
  flood500: { good: 250, junk: 250 },
  flood5000: { good: 2500, junk: 2500 },
  slowServer: { good: 0, junk: 50, delayMs: 400 },
};
const PATIENCE_MS = 900_000;

export async function measureArrivals(preferences) {
  const figures = {};
  for (const [name, mail] of Object.entries(CASES)) {
    const floor = await timeSorting(preferences, mail, installFloor);
    const chaff = await timeSorting(preferences, mail, installAndTrain);
    const ratio = (key) => rounded(chaff[key] / floor[key]);
    figures[name] = { chaff, floor, ratio: ratio("seconds"), cpuRatio: ratio("cpuSeconds") };
    console.error(name, JSON.stringify(figures[name]));
  }
  const growth = (key) => rounded(figures.flood5000[key].seconds / figures.flood500[key].seconds);
  return { ...figures, tenTimesTheMail: { ratio: growth("chaff"), floor: growth("floor") } };
}

/** From asking the server for new mail until the inbox shows only the good mail. */
async function timeSorting(preferences, { good, junk, delayMs = 0 }, install) {
  const [dovecot, thunderbird] = await Promise.all([Dovecot.start(), Thunderbird.start({ preferences })]);
  const line = await Line.to(dovecot);
  try {
    const account = await addAccount(thunderbird, dovecot, "busy", delayMs > 0 ? { port: line.port } : {});
    await discoverFolders(thunderbird, account, ["Junk"]);
    for (const id of [account.junk, account.inbox]) await fetchMail(thunderbird, id);
    await install(thunderbird, account);
    // The checks of a first start are over by then.
    await setTimeout(5000);

    const isJunk = (n) => good === 0 || n % 2 === 1;
    dovecot.deliver(
      "busy",
      many(good + junk, (n) => (isJunk(n) ? junkLetter(`Offer ${n}`) : goodLetter(`Note ${n}`))),
    );
    line.delayMs = delayMs;
    const cpuBefore = await thunderbird.run(cpuSeconds);
    const started = Date.now();
    await thunderbird.run((id) => folderAt(id).updateFolder(null), account.inbox);
    const isSorted = async () => {
      await setTimeout(200);
      const shown = await thunderbird.run((id) => folderAt(id).getTotalMessages(false), account.inbox);
      return shown === good && dovecot.count("busy", "Junk") === junk;
    };
    await until(isSorted, "the junk to leave", PATIENCE_MS);
    const seconds = rounded((Date.now() - started) / 1000);
    return { seconds, cpuSeconds: rounded((await thunderbird.run(cpuSeconds)) - cpuBefore) };
  } finally {
    line.cut();
    await Promise.all([thunderbird.stop(), dovecot.stop()]);
  }
}

async function installFloor(thunderbird, { junk }) {
  const manifest = {
    ...{ manifest_version: 3, name: "Floor", version: "1", background: { scripts: ["floor.js"] } },
    browser_specific_settings: { gecko: { id: "floor@bench.test" } },
    permissions: ["accountsRead", "messagesRead", "messagesMove"],
  };
  const files = {
    "manifest.json": strToU8(JSON.stringify(manifest)),
    // The compiler wraps named functions in `__name`.
    "floor.js": strToU8(`const __name = (each) => each; (${readAndMove})(${JSON.stringify(junk)});`),
  };
  const path = join(thunderbird.profile, "floor.xpi");
  writeFileSync(path, zipSync(files));
  await thunderbird.install(path);
}

/** The floor's background script. */
function readAndMove(junkFolderId) {
  const { messages } = messenger;
  messages.onNewMailReceived.addListener(async (_folder, first) => {
    const moves = [];
    for (let page = first; page; page = page.id && (await messages.continueList(page.id))) {
      await Promise.all(page.messages.map(({ id }) => messages.getRaw(id, { data_format: "BinaryString" })));
      const junk = page.messages.filter(({ subject }) => subject.startsWith("Offer")).map(({ id }) => id);
      if (junk.length > 0) moves.push(messages.move(junk, junkFolderId));
    }
    await Promise.all(moves);
  });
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
