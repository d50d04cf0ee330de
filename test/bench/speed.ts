// Chaff against Thunderbird's own filter: the same folders, the same Thunderbird, turn by turn.
import { fillLocalFolder } from "../support/accounts";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { Thunderbird } from "../support/thunderbird";
import { training } from "../support/training";
import { installChaff, median, rounded, timeJob } from "./measures";

const MESSAGES = 2000;

export async function raceBuiltInFilter(preferences, rounds) {
  const thunderbird = await Thunderbird.start({ preferences });
  try {
    const taught = corpus(0, MESSAGES);
    const good = await fillLocalFolder(thunderbird, "Good", goodOf(taught));
    const junk = await fillLocalFolder(thunderbird, "Bad", junkOf(taught));
    const unseen = await fillLocalFolder(
      thunderbird,
      "Unseen",
      corpus(MESSAGES, 2 * MESSAGES).map(({ raw }) => raw),
    );
    const page = await installChaff(thunderbird);
    await page.call("changeSettings", { trainingRounds: 1 });

    const times = { chaffTrain: [], builtInTrain: [], chaffScore: [], builtInScore: [], readingAlone: [] };
    for (let round = 0; round < rounds; round++) {
      await page.call("resetDatabase");
      times.builtInTrain.push(await thunderbird.run(trainBuiltIn, good, junk));
      const trained = await timeJob(page, "train", training([good], [junk]));
      times.builtInScore.push(await thunderbird.run(scoreBuiltIn, unseen));
      const scored = await timeJob(page, "previewFolder", { folderId: unseen });
      const verdicts = Object.values(scored.result.counts).reduce((sum, count) => sum + count);
      if (trained.result.read !== MESSAGES || verdicts !== MESSAGES)
        throw new Error("Chaff left messages out");
      times.readingAlone.push(await page.run(listAndRead, unseen));
      times.chaffTrain.push(trained.milliseconds);
      times.chaffScore.push(scored.milliseconds);
    }
    return {
      scoreRatio: rounded(median(times.chaffScore) / median(times.builtInScore)),
      trainRatio: rounded(median(times.chaffTrain) / median(times.builtInTrain)),
      readingRatio: rounded(median(times.readingAlone) / median(times.builtInScore)),
      msAMessage: Object.fromEntries(
        Object.entries(times).map(([name, each]) => [name, rounded(median(each) / MESSAGES)]),
      ),
    };
  } finally {
    await thunderbird.stop();
  }
}

/** It has no batch call for training, so it gets 16 messages at a time. More make it no faster. */
async function trainBuiltIn(goodId, junkId) {
  const filter = Cc["@mozilla.org/messenger/filter-plugin;1?name=bayesianfilter"].getService(
    Ci.nsIJunkMailPlugin,
  );
  filter.resetTrainingData();
  const started = Date.now();
  const lessons = [
    [goodId, filter.GOOD],
    [junkId, filter.JUNK],
  ].flatMap(([id, label]) =>
    [...folderAt(id).messages].map((header) => [header.folder.getUriForMsg(header), label]),
  );
  const lane = async () => {
    while (lessons.length > 0) {
      const [uri, label] = lessons.pop();
      await new Promise((onMessageClassified) =>
        filter.setMessageClassification(uri, filter.UNCLASSIFIED, label, null, { onMessageClassified }),
      );
    }
  };
  await Promise.all(Array.from({ length: 16 }, lane));
  // This writes training.dat.
  filter.shutdown();
  return Date.now() - started;
}

async function scoreBuiltIn(folderId) {
  const filter = Cc["@mozilla.org/messenger/filter-plugin;1?name=bayesianfilter"].getService(
    Ci.nsIJunkMailPlugin,
  );
  const started = Date.now();
  const uris = [...folderAt(folderId).messages].map((header) => header.folder.getUriForMsg(header));
  let left = uris.length;
  await new Promise((resolve) =>
    filter.classifyMessages(uris, null, { onMessageClassified: (uri) => uri && --left === 0 && resolve() }),
  );
  return Date.now() - started;
}

/** The least that any add-on must do to score a folder. */
async function listAndRead(folderId) {
  const started = Date.now();
  const { messages } = await browser.messages.query({
    folderId,
    messagesPerPage: 1_000_000,
    autoPaginationTimeout: 0,
  });
  const lane = async () => {
    while (messages.length > 0)
      await browser.messages.getRaw(messages.pop().id, { data_format: "BinaryString" });
  };
  await Promise.all(Array.from({ length: 16 }, lane));
  return Date.now() - started;
}
