// What a first run has left undone.
import { useEffect } from "preact/hooks";
import type { TrainingRequest, TrainingResult } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { Notice } from "../../common/notice";
import { useApp } from "../app-state";
import { describeFolder } from "../parts/folders";

const POLL_MS = 2000;

interface Props {
  result: TrainingResult;
  request: TrainingRequest;
}

export function LearnTheRest({ result: { rest }, request }: Props) {
  if (!rest || rest.messages === 0) return null;
  return (
    <div class="row">
      <span class="grow muted">{plural("restHint", rest.messages)}</span>
      <Button data-action="train-rest" action={() => call("train", { ...request, ...sidesOf(rest) })}>
        {t("restTrain")}
      </Button>
    </div>
  );
}

/** Names the junk folders that gave nothing, and runs again as soon as one of them holds mail. */
export function EmptyJunkFolders({ result: { rest, emptyFolderIds = [] }, request }: Props) {
  const { accounts } = useApp();
  useEffect(() => {
    if (!rest || emptyFolderIds.length === 0) return;
    let before = 0;
    const look = async (): Promise<void> => {
      const now = await call("fetchedMessages", { folderIds: emptyFolderIds });
      // While the count still grows, the download is not over.
      const isFilled = now > 0 && now === before;
      before = now;
      if (isFilled) await call("train", { ...request, ...sidesOf(rest), recentOnly: true });
    };
    // A look that fails, as when another job has just begun, is simply made again.
    const timer = setInterval(() => look().catch(() => undefined), POLL_MS);
    return () => clearInterval(timer);
  }, [emptyFolderIds.join("\n")]);
  if (emptyFolderIds.length === 0) return null;
  return (
    <Notice tone="info">
      <p>{t("openJunkFolder", emptyFolderIds.map((id) => describeFolder(accounts, id)).join(", "))}</p>
    </Notice>
  );
}

function sidesOf({ folderIds }: NonNullable<TrainingResult["rest"]>): Pick<TrainingRequest, "good" | "junk"> {
  return { good: { folderIds: folderIds.good, files: [] }, junk: { folderIds: folderIds.junk, files: [] } };
}
