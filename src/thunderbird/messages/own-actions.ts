// Chaff's own changes come back as events that look just like the user's. This tells them apart.
import browser from "webextension-polyfill";
import type { MailChange, MessageRef } from "../../engine/mail/message-ref";
import type { Message } from "./message";

/** What an event reports. */
export type Effect = `moved to ${string}` | `junk ${boolean}` | `tagged ${string}` | `untagged ${string}`;

interface OwnActions {
  /** Each is struck off by its event, which may come after Chaff has changed the message again. */
  awaited: Effect[];
  /** Those of the last change, which an IMAP server may echo any number of times. */
  latest: Effect[];
  until: number;
}

const REMEMBER_MS = 10 * 60_000;
const SAVE_AFTER_MS = 500;
const STORAGE_KEY = "ownActions";

let loaded: Promise<Map<number, OwnActions>> | undefined;
let saveTimer: ReturnType<typeof setTimeout> | undefined;

export async function rememberOwnActions(
  changes: readonly { message: Message; change: MailChange }[],
): Promise<void> {
  const all = await ownActions();
  const now = Date.now();
  for (const [fingerprint, { until }] of all) if (until < now) all.delete(fingerprint);
  for (const { message, change } of changes) {
    const latest = effectsOf(message, change);
    const awaited = [...(all.get(message.fingerprint)?.awaited ?? []), ...latest];
    all.set(message.fingerprint, { awaited, latest, until: now + REMEMBER_MS });
  }
  saveSoon();
}

/** For a change that failed, or that the user has overruled: the next such event is theirs. */
export async function forgetOwnActions(messages: readonly MessageRef[], failed?: Effect): Promise<void> {
  for (const message of messages) {
    if (failed) await matchOwnAction(message, failed);
    const actions = await actionsOn(message);
    if (actions)
      actions.latest = actions.latest.filter((effect) => failed !== undefined && effect !== failed);
  }
  saveSoon();
}

/** Whether the event is Chaff's own. Call once for each event. */
export async function matchOwnAction(message: MessageRef, effect: Effect): Promise<boolean> {
  const actions = await actionsOn(message);
  const index = actions?.awaited.indexOf(effect) ?? -1;
  if (!actions || index < 0) return actions?.latest.includes(effect) ?? false;
  actions.awaited.splice(index, 1);
  saveSoon();
  return true;
}

/** The folder that Chaff has just moved the message to, if it has. */
export async function ownDestination(message: MessageRef): Promise<string | undefined> {
  const moved = (await actionsOn(message))?.latest.find((effect) => effect.startsWith("moved to "));
  return moved?.slice("moved to ".length);
}

function effectsOf(message: Message, { junk, addTags = [], removeTags = [], moveTo }: MailChange): Effect[] {
  const effects = addTags.filter((tag) => !message.tags.includes(tag)).map((tag): Effect => `tagged ${tag}`);
  for (const tag of removeTags) if (message.tags.includes(tag)) effects.push(`untagged ${tag}`);
  if (junk === !message.junk) effects.push(`junk ${junk}`);
  if (moveTo && moveTo !== message.folderId) effects.push(`moved to ${moveTo}`);
  return effects;
}

async function actionsOn({ fingerprint }: MessageRef): Promise<OwnActions | undefined> {
  const actions = (await ownActions()).get(fingerprint);
  return actions && actions.until >= Date.now() ? actions : undefined;
}

/** Session storage outlasts a suspension of the script. */
function ownActions(): Promise<Map<number, OwnActions>> {
  loaded ??= browser.storage.session
    .get(STORAGE_KEY)
    .then((stored) => new Map(stored[STORAGE_KEY] as [number, OwnActions][] | undefined));
  return loaded;
}

/** A batch of mail brings hundreds of events, which share one write. */
function saveSoon(): void {
  if (saveTimer !== undefined) return;
  saveTimer = setTimeout(async () => {
    saveTimer = undefined;
    // If the quota is reached, the copy in memory still serves until the script is suspended.
    await browser.storage.session.set({ [STORAGE_KEY]: [...(await ownActions())] }).catch(() => undefined);
  }, SAVE_AFTER_MS);
}
