import { ChaffError } from "../../engine/chaff-error";
import type { Settings } from "../../engine/data/settings";
import type { Rule } from "../../engine/decision/rules";
import type { LastAction } from "../../store/meta";
import type { Store } from "../../store/store";
import { actionOf, recordAction } from "../actions/last-action";
import { missingPermissions } from "../controls/status";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { unattended } from "../runtime/tasks";
import { forgetRecipients } from "../teaching/recipients";
import { checkFolders } from "../tracking/catch-up";
import { retryNow } from "../tracking/queue";
import { refuseHarmful } from "./harmful-settings";
import { periodicUpkeep } from "./periodic-upkeep";

export async function applySettings(store: Store, settings: Settings): Promise<Settings> {
  const before = store.settings;
  refuseHarmful(before, settings, await loadFolderMap(store));
  const [lacking, lackedBefore] = await Promise.all([
    missingPermissions(settings),
    missingPermissions(before),
  ]);
  const denied = lacking.find(({ detail }) => !lackedBefore.some((each) => each.detail === detail));
  if (denied) throw new ChaffError(denied.code, denied.detail);

  await store.configure(async () => {
    await store.database.putMeta("settings", settings);
    if (before.allowRecipients && !settings.allowRecipients) await forgetRecipients(store);
    if (before.keepWords && !settings.keepWords) {
      await store.words.replaceAll([]);
      // What an import replaced holds the words too.
      await store.database.meta.bulkDelete(["replaced", "previewedImport"]);
    }
  });
  broadcastChange("settings", "lists", "database", "history");
  afterSettingsChange();
  return store.settings;
}

/** Whatever waited for other settings goes on: paused or failed mail, newly watched folders, a backup. */
export function afterSettingsChange(): void {
  void checkFolders("all").then(retryNow);
  void unattended(periodicUpkeep);
}

export async function saveRules(store: Store, rules: Rule[]): Promise<void> {
  if (rules.some(({ target }) => typeof target === "number" && !store.bucketIds.includes(target))) {
    throw new ChaffError("bucketMissing");
  }
  const removedRule = removedFrom(store.rules, rules);
  await store.configure(async () => {
    await store.putRules(rules);
    if (removedRule) await recordAction(store, actionOf("removeRule", 1, { removedRule }));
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
