// Waking, memory and the time a message, at the usual size and at ten times it.
import { appendFileSync, rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fillLocalFolder } from "../support/accounts";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { GTUBE, letter } from "../support/letters";
import { Page } from "../support/page";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { suspendBackground } from "../support/user";
import { until } from "../support/waiting";
import { installChaff, median, memoryMb, rounded, timeJob } from "./measures";

const USUAL = { messages: 6000, history: 5000 };
const MB = 1024 * 1024;
const ARRIVALS = 200;
const SAMPLES = 5;

export async function measureScale(preferences) {
  const usual = await measureAt(1, preferences);
  console.error("At the usual size:", usual);
  const tenfold = await measureAt(10, preferences);
  const ratio = (name) => rounded(tenfold[name] / usual[name]);
  return { usual, tenfold, scoreGrowth: ratio("scoreMsAMessage"), arrivalGrowth: ratio("arrivalMsAMessage") };
}

/** The inbox holds all the good mail, so the watched folder grows with the database and the history. */
async function measureAt(factor, preferences) {
  const thunderbird = await Thunderbird.start({ preferences });
  try {
    const stream = corpus(0, USUAL.messages);
    const folders = {
      inbox: await layDownCopies(thunderbird, "Inbox", goodOf(stream), factor),
      junk: await layDownCopies(thunderbird, "Junk", junkOf(stream), factor),
    };
    const sample = await fillLocalFolder(
      thunderbird,
      "Sample",
      stream.slice(0, 2000).map(({ raw }) => raw),
    );
    const idleMb = await memoryAfterRestart(thunderbird, folders);

    let page = await installChaff(thunderbird);
    await page.call("changeSettings", { trainingRounds: 1 });
    const trainingMb = await memoryWhileTraining(
      thunderbird,
      page,
      training([folders.inbox], [folders.junk]),
    );
    await page.run(fillHistory, USUAL.history * factor);
    const databaseMb = rounded((await page.call("database")).bytes / MB);
    const scoreMsAMessage = rounded(
      (await timeJob(page, "previewFolder", { folderId: sample })).milliseconds / 2000,
    );
    await page.close();

    const wakes = [];
    for (let each = 0; each < SAMPLES; each++) {
      await until(
        () =>
          suspendBackground(thunderbird).then(() =>
            thunderbird.run(() => addOn.backgroundState === "stopped"),
          ),
        "suspension",
      );
      wakes.push(
        await thunderbird.run(timeArrival, folders.inbox, [letter({ subject: `Wake ${each}`, body: GTUBE })]),
      );
      await setTimeout(3000);
    }
    const batch = junkOf(stream)
      .slice(0, ARRIVALS)
      .map((raw) => withGtube(respelled(raw, 25)));
    const arrivalMsAMessage = rounded((await thunderbird.run(timeArrival, folders.inbox, batch)) / ARRIVALS);

    await setTimeout(3000);
    const loadedMb = await memoryAfterRestart(thunderbird, folders, async () => {
      page = await Page.options(thunderbird, "settings");
      await page.call("status");
      await page.close();
      await thunderbird.run(timeArrival, folders.inbox, [letter({ subject: "Loaded", body: GTUBE })]);
    });
    const memoryAboveIdleMb = loadedMb - idleMb;
    return {
      databaseMb,
      wakeMs: median(wakes),
      memoryAboveIdleMb,
      trainingMb,
      scoreMsAMessage,
      arrivalMsAMessage,
    };
  } finally {
    await thunderbird.stop();
  }
}

/** Writing the folder's file and having it indexed is many times faster than adding each message. */
async function layDownCopies(thunderbird, name, messages, copies) {
  const folderId = await fillLocalFolder(thunderbird, name, []);
  const file = await thunderbird.run((id) => folderAt(id).filePath.path, folderId);
  await thunderbird.quit();
  for (let copy = 0; copy < copies; copy++) {
    const quoted = messages.map((raw) =>
      respelled(raw, copy)
        .toString("latin1")
        .replace(/^(>*From )/gm, ">$1"),
    );
    appendFileSync(
      file,
      quoted.map((text) => `From \nX-Mozilla-Status: 0001\n${text}\n\n`).join(""),
      "latin1",
    );
  }
  rmSync(`${file}.msf`);
  await thunderbird.launch();
  const index = (id) =>
    new Promise((resolve) => {
      const listener = {
        OnStartRunningUrl() {},
        OnStopRunningUrl: () => resolve(folderAt(id).getTotalMessages(false)),
      };
      folderAt(id).QueryInterface(Ci.nsIMsgLocalMailFolder).parseFolder(null, listener);
    });
  const indexed = await thunderbird.run(index, folderId);
  if (indexed !== messages.length * copies) throw new Error(`${name} has only ${indexed} messages`);
  return folderId;
}

/** Copy N shifts the letters of the words by N: as much new vocabulary as new mail could ever bring. */
function respelled(raw, shift) {
  const shifted = (word) =>
    word.replace(/./g, (each) => String.fromCharCode(97 + ((each.charCodeAt(0) - 97 + shift) % 26)));
  const isStructure = (line) => /^(--|Content-|Date:|MIME-)|boundary=|charset=|^\S{60,}$/i.test(line);
  const lines = raw.toString("latin1").split("\n");
  const respell = (line) => line.replace(/(?<![<\w/-])[a-z]{4,}(?![\w-]*[:=])/g, shifted);
  const text = lines.map((line) => (isStructure(line) ? line : respell(line))).join("\n");
  return Buffer.from(text.replace(/^(Message-ID: *<?)/im, `$1${shift}.`), "latin1");
}

/** So that each of them is marked, which is the only sign of a verdict outside the add-on. */
function withGtube(raw) {
  return raw
    .toString("latin1")
    .replace(/^Content-T.*\n(\s.*\n)*?(?=\S)/gim, "")
    .replace("\n\n", `\n\n${GTUBE}\n`);
}

/** Milliseconds from Thunderbird's new-mail event until the last of the messages is marked as junk. */
async function timeArrival(folderId, texts) {
  const folder = folderAt(folderId).QueryInterface(Ci.nsIMsgLocalMailFolder);
  const { messageTracker } = ExtensionParent.apiManager.global;
  const announced = new Promise((resolve) =>
    messageTracker.once("messages-received", () => resolve(Date.now())),
  );
  let left = texts.length;
  const marked = new Promise((resolve) =>
    messageTracker.on(
      "message-updated",
      (_event, _header, { junk }) => junk && --left === 0 && resolve(Date.now()),
    ),
  );
  folder.addMessageBatch(texts);
  return (await marked) - (await announced);
}

async function memoryAfterRestart(thunderbird, folders, load = async () => {}) {
  await thunderbird.quit();
  await thunderbird.launch();
  await thunderbird.run(
    (ids) => ids.map((id) => folderAt(id).msgDatabase.dBFolderInfo.numMessages),
    Object.values(folders),
  );
  await setTimeout(5000);
  await load();
  return (await thunderbird.run(memoryMb, true)).all;
}

/** The add-on's process and all of Thunderbird, at each quarter of the training. */
async function memoryWhileTraining(thunderbird, page, request) {
  await page.call("train", request);
  const quarters = [];
  for (let state = "running"; state === "running"; await setTimeout(500)) {
    const { job } = await page.call("status");
    state = job.state;
    const now = await thunderbird.run(memoryMb, false);
    const quarter = Math.min(3, Math.floor(job.progress * 4));
    const peak = quarters[quarter] ?? now;
    quarters[quarter] = { addOn: Math.max(peak.addOn, now.addOn), all: Math.max(peak.all, now.all) };
  }
  return {
    addOnPeaks: quarters.map(({ addOn }) => addOn).join(" "),
    allPeaks: quarters.map(({ all }) => all).join(" "),
  };
}

async function fillHistory(rows) {
  const opening = indexedDB.open("chaff");
  await new Promise((resolve) => opening.addEventListener("success", resolve));
  const transaction = opening.result.transaction("history", "readwrite");
  for (let n = 0; n < rows; n++) {
    const place = { id: 0, folderId: "elsewhere", fingerprint: n, headerMessageId: `${n}@old.test`, size: 1 };
    transaction.objectStore("history").add({
      ...{
        time: Date.now(),
        sender: `old${n}@old.test`,
        subject: `Old mail ${n}`,
        identity: `old${n}`,
        place,
      },
      ...{ rating: 1, verdict: "good", reason: { kind: "model" }, bucketId: null, deeds: [], movedTo: null },
      ...{ taught: null, taughtBucketId: null, problem: null, originFolderId: "elsewhere", views: ["good"] },
    });
  }
  await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  opening.result.close();
}
