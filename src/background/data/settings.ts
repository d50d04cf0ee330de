import { ChaffError } from "../../engine/chaff-error";
import type { Settings } from "../../engine/data/settings";
import type { Rule } from "../../engine/decision/rules";
import { checkFolders } from "../../pipeline/arrivals/catch-up";
import { retryNow } from "../../pipeline/arrivals/work-off";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { actionOf, recordAction } from "../../pipeline/learning/last-action";
import { forgetRecipients } from "../../pipeline/learning/sent-mail";
import type { LastAction } from "../../pipeline/rows";
import { missingPermissions } from "../controls/status";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";
import { onPipeline } from "../runtime/open-pipeline";
import { refuseHarmful } from "./harmful-settings";
import { periodicUpkeep } from "./periodic-upkeep";

export async function applySettings(pipeline: AddOn, settings: Settings): Promise<Settings> {
  const { records } = pipeline;
  const before = records.settings;
  refuseHarmful(before, settings, await loadFolderMap(pipeline));
  const [lacking, lackedBefore] = await Promise.all([
    missingPermissions(settings),
    missingPermissions(before),
  ]);
  const denied = lacking.find(({ detail }) => !lackedBefore.some((each) => each.detail === detail));
  if (denied) throw new ChaffError(denied.code, denied.detail);

  await records.configure(async () => {
    await records.putMeta("settings", settings);
    if (before.allowRecipients && !settings.allowRecipients) await forgetRecipients(records);
    if (before.keepWords && !settings.keepWords) {
      await records.words.replaceAll([]);
      // What an import replaced holds the words too.
      await records.database.meta.bulkDelete(["replaced", "previewedImport"]);
    }
  });
  broadcastChange("settings", "lists", "database", "history");
  afterSettingsChange(pipeline);
  return records.settings;
}

/** Whatever waited for other settings goes on: paused or failed mail, newly watched folders, a backup. */
export function afterSettingsChange(pipeline: AddOn): void {
  void checkFolders(pipeline, "all").then(() => retryNow(pipeline));
  void onPipeline(periodicUpkeep);
}

export async function saveRules({ records, clock }: AddOn, rules: Rule[]): Promise<void> {
  if (rules.some(({ target }) => typeof target === "number" && !records.bucketIds.includes(target))) {
    throw new ChaffError("bucketMissing");
  }
  const removedRule = removedFrom(records.rules, rules);
  await records.configure(async () => {
    await records.putRules(rules);
    if (removedRule) await recordAction(records, actionOf(clock, "removeRule", 1, { removedRule }));
  });
  broadcastChange("settings", "buckets");
}

/** The one rule by which the lists differ, if that is all. */
function removedFrom(before: readonly Rule[], after: readonly Rule[]): LastAction["removedRule"] {
  const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);
  const index = before.findIndex((rule, place) => !isSame(rule, after[place]));
  const rule = before[index];
  return rule && isSame(before.toSpliced(index, 1), after) ? { rule, index } : undefined;
}
