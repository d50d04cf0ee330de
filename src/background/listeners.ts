// Hands Thunderbird's events to the pipeline.

import type { Moved } from "../engine/trails/observations";
import {
  onArrivals,
  onCountsChanged,
  onDeletions,
  onFolderRenamed,
  onFoldersChanged,
  onMoves,
  onShown,
  onUpdates,
} from "../pipeline/arrivals/events";
import type { Move } from "../pipeline/mail-host";
import { noteAnnounced } from "../thunderbird/built-in-filter";
import { keepAwake } from "../thunderbird/clock";
import { listenToMail } from "../thunderbird/events";
import { forgetFolders } from "../thunderbird/folders/folders";
import { startAnalyser } from "../thunderbird/reading/analyser";
import { noteSelection, updatesOfClick, withHand } from "../thunderbird/window/selections";
import { labelOpenMessage } from "./controls/toolbar";
import { noteTrace, onPipeline, reportingErrors } from "./runtime/open-pipeline";

export function listenToThunderbird(): void {
  listenToMail({
    arrived(folderId, list) {
      startAnalyser();
      const noted = list.then((messages) => {
        noteTrace(noteAnnounced(messages));
        return messages;
      });
      void onPipeline((pipeline) => onArrivals(pipeline, folderId, noted));
    },
    moved: (list) => moved("moved", list),
    copied: (list) => moved("copied", list),
    // A long list takes seconds to read, in which it must not hold the turn.
    deleted: (list) => void onPipeline(async (pipeline) => onDeletions(pipeline, await list)),
    updated(message, marks) {
      const updates = updatesOfClick(message, marks);
      if (updates) void onPipeline((pipeline) => onUpdates(pipeline, updates));
    },
    selected: (tabId, messages) => void reportingErrors(noteSelection(`list ${tabId}`, messages)),
    displayed(tabId, list) {
      void reportingErrors(noteSelection(`pane ${tabId}`, list));
      void onPipeline(async (pipeline) => onShown(pipeline, await list));
      void reportingErrors(keepAwake(async () => labelOpenMessage(tabId, await list)));
    },
    countsChanged: (folderId) => void onPipeline((pipeline) => onCountsChanged(pipeline, folderId)),
    folderRenamed(oldId, newId) {
      forgetFolders();
      void onPipeline((pipeline) => onFolderRenamed(pipeline, oldId, newId));
    },
    foldersChanged(createdId) {
      forgetFolders();
      void onPipeline((pipeline) => onFoldersChanged(pipeline, createdId));
    },
  });
}

function moved(kind: Moved["kind"], list: Promise<Move[]>): void {
  const moves = withHand(list);
  void onPipeline((pipeline) => onMoves(pipeline, kind, moves));
}
