// Thunderbird replaces a database that it cannot open with an empty one, without a word. A marker in
// another file tells that from a first run.
import browser from "webextension-polyfill";
import type { Failure } from "../../engine/chaff-error";
import type { Store } from "../../store/store";
import { broadcastChange } from "./changes";

type Marker = "present" | "lost";

let marker: Marker | undefined;

/** Call once the store is open. Each write is safe to interrupt: a loss is noted first, a first run last. */
export async function noticeLoss({ database, lessons }: Store): Promise<void> {
  const [stored, isMarked] = await Promise.all([readMarker(), database.getMeta("marked")]);
  marker = stored;
  if (stored && !isMarked && lessons.count === 0) await setMarker("lost");
  if (!isMarked) await database.putMeta("marked", true);
  if (!stored) await setMarker("present");
}

/** The user has restored a backup, or has agreed to start afresh. */
export async function forgetLoss(): Promise<void> {
  if (marker !== "lost") return;
  await setMarker("present");
  broadcastChange();
}

export function lossProblems(): Failure[] {
  return marker === "lost" ? [{ code: "storeLost", detail: "" }] : [];
}

// The marker's own file can be damaged too, which must not stop the filtering.
async function readMarker(): Promise<Marker | undefined> {
  const stored = await browser.storage.local.get("database").catch(() => undefined);
  return stored?.database as Marker | undefined;
}

async function setMarker(value: Marker): Promise<void> {
  marker = value;
  await browser.storage.local.set({ database: value }).catch(() => undefined);
}
