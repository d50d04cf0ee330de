// Learns from the account's own folders, as the add-on's welcome page does.
import { ChaffError } from "../../engine/chaff-error";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { isBusy } from "../../pipeline/common/job";
import { inTurn } from "../../pipeline/common/tasks";
import { followUpTraining } from "../../pipeline/filtering/follow-up";
import type { Pipeline } from "../../pipeline/pipeline";
import type { MailSelection } from "../../pipeline/results";
import { startTraining } from "../../pipeline/training/train-junk";
import { isTerminal } from "../streams";
import { Progress } from "../training/progress";
import type { Log } from "./log";

const LOOK_AGAIN_MS = 100;
/** Without a terminal, progress is a line this often. */
const LINE_EVERY_MS = 5000;

export async function firstRun(pipeline: Pipeline, log: Log): Promise<void> {
  const { clock, records } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const chosen = (isWanted: (id: string) => boolean): MailSelection => ({
    folderIds: folders.all.map(({ id }) => id).filter(isWanted),
    files: [],
  });
  const request = {
    junk: chosen((id) => folders.isJunk(id) && !folders.isIn(id, "trash")),
    good: chosen(
      (id) => folders.isFilterable(id) && (folders.find(id)?.use === "inbox" || folders.isIn(id, "archives")),
    ),
    ...{ skipUnreadInbox: true, allowSenders: false, recentOnly: true },
  };
  const tell = (done: number): void =>
    log.line("training", `learning from the account's mail: ${Math.floor(100 * done)}%`, { done });
  tell(0);
  startTraining(pipeline, request, async (result) => ({
    ...result,
    ...(await inTurn(pipeline, followUpTraining)),
  }));
  const inLines = !(await isTerminal(2));
  await Progress.during(async (progress) => {
    for (let toldAt = clock.now(); isBusy(pipeline); await clock.sleep(LOOK_AGAIN_MS)) {
      const done = pipeline.job?.progress ?? 0;
      progress.show("Learning", done);
      if (!inLines || clock.now() < toldAt + LINE_EVERY_MS) continue;
      tell(done);
      toldAt = clock.now();
    }
  });
  const { failure, result } = pipeline.job ?? {};
  if (failure) throw new ChaffError(failure.code, failure.detail);
  const [taught, { ready }] = [result?.kind === "train" ? result.taught : 0, records.filter];
  const outlook = ready ? "" : ", too few to judge by. Move junk to the junk folder, and Chaff learns more";
  log.line("trained", `learned from ${taught} messages${outlook}`, { taught, ready });
}
