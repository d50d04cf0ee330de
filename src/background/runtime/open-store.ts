// The one open store, and what happens when its file turns out to be damaged.
import browser from "webextension-polyfill";
import { ChaffError } from "../../engine/chaff-error";
import { deleteDatabase, isReadable, mayBeDamage } from "../../store/damage";
import { DATABASE_NAME } from "../../store/database";
import { Store } from "../../store/store";
import { broadcastChange } from "./changes";
import { noticeLoss } from "./loss";
import { getSession, setSession } from "./session";

let opened: Promise<Store> | undefined;
let checking: Promise<boolean> | undefined;

/** Throws `storeDamaged` once damage is known: verdicts from half a model could lose good mail. */
export function currentStore(): Promise<Store> {
  opened ??= open().catch((error: unknown) => {
    opened = undefined;
    throw error;
  });
  return opened;
}

/** What to throw in place of an error of work on the store. */
export async function withDamageCheck(error: unknown): Promise<unknown> {
  return mayBeDamage(error) && (await checkForDamage()) ? new ChaffError("storeDamaged") : error;
}

/** Once in each session, since opening reads only a part of the file. */
export async function quickDamageCheck(): Promise<void> {
  if (!(await isReadable(DATABASE_NAME, "quick"))) await checkForDamage();
}

/** Reads the whole database, and stops or resumes its use accordingly. True if it is damaged. */
export function checkForDamage(): Promise<boolean> {
  checking ??= isReadable(DATABASE_NAME, "thorough")
    .then((readable) => setDamaged(!readable).then(() => !readable))
    .finally(() => {
      checking = undefined;
    });
  return checking;
}

export async function isDamaged(): Promise<boolean> {
  return (await getSession("damaged")) === true;
}

/** Only on the user's word, since a disk that fails for a while looks the same as damage. */
export async function discardDamagedStore(): Promise<void> {
  await checking;
  await deleteDatabase(DATABASE_NAME);
  await setDamaged(false);
}

async function open(): Promise<Store> {
  // Where a policy lets Chaff start in private browsing, Thunderbird still gives it no database.
  if (browser.extension.inIncognitoContext) throw new ChaffError("privateBrowsing");
  if (await isDamaged()) throw new ChaffError("storeDamaged");
  const store = await Store.open();
  await noticeLoss(store);
  return store;
}

async function setDamaged(damaged: boolean): Promise<void> {
  if (damaged === (await isDamaged())) return;
  await Promise.all([setSession("damaged", damaged), setSession("lastFailure", null)]);
  void opened?.then(({ database }) => database.close()).catch(() => undefined);
  opened = undefined;
  broadcastChange("database", "settings", "lists", "buckets", "history");
}
