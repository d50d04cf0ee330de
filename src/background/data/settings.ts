import { ChaffError } from "../../engine/chaff-error";
import type { Rule } from "../../engine/rules";
import type { Settings } from "../../engine/settings";
import type { Store } from "../../store/store";
import { announce } from "../changes";
import { checkFolders } from "../flow/catch-up";
import { retryNow } from "../flow/queue";
import { forgetRecipients } from "../flow/senders";
import { missingPermissions } from "../status";
import { unattended, withStore } from "../tasks";
import { periodicUpkeep } from "../upkeep";

export async function applySettings(store: Store, settings: Settings): Promise<Settings> {
  const before = store.settings;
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
  announce("settings", "lists", "database", "history");
  followSettings();
  return store.settings;
}

/** Whatever waited for other settings goes on: paused or failed mail, newly watched folders, a backup. */
export function followSettings(): void {
  void checkFolders("all").then(retryNow);
  void unattended(withStore(periodicUpkeep));
}

export async function saveRules(store: Store, rules: Rule[]): Promise<void> {
  if (rules.some(({ target }) => typeof target === "number" && !store.bucketIds.includes(target))) {
    throw new ChaffError("bucketMissing");
  }
  await store.configure(() => store.database.putMeta("rules", rules));
  announce("settings", "buckets");
}
