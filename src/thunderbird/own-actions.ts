// Chaff's own changes come back as events that look just like the user's. This tells them apart.
import browser from "webextension-polyfill";
import type { MailChange, MessageRef } from "../engine/message-ref";

type OwnAction = MailChange & { until: number };

/** An IMAP server may echo a change long after it was made, and more than once. */
const REMEMBER_MS = 10 * 60_000;
const STORAGE_KEY = "ownActions";

let loaded: Promise<Map<number, OwnAction>> | undefined;

export async function rememberOwn(
  changes: readonly { message: MessageRef; change: MailChange }[],
): Promise<void> {
  const actions = await ownActions();
  const now = Date.now();
  for (const [fingerprint, { until }] of actions) if (until < now) actions.delete(fingerprint);
  for (const { message, change } of changes)
    actions.set(message.fingerprint, { ...change, until: now + REMEMBER_MS });
  await save(actions);
}

/** Once the user has acted on a message, the next event about it is theirs too. */
export async function forgetOwn(messages: readonly MessageRef[]): Promise<void> {
  const actions = await ownActions();
  if (messages.filter(({ fingerprint }) => actions.delete(fingerprint)).length > 0) await save(actions);
}

export async function ownChangeTo({ fingerprint }: MessageRef): Promise<MailChange> {
  const action = (await ownActions()).get(fingerprint);
  return action && action.until >= Date.now() ? action : {};
}

/** Session storage outlasts a suspension of the background script. */
function ownActions(): Promise<Map<number, OwnAction>> {
  loaded ??= browser.storage.session
    .get(STORAGE_KEY)
    .then((stored) => new Map(stored[STORAGE_KEY] as [number, OwnAction][] | undefined));
  return loaded;
}

async function save(actions: Map<number, OwnAction>): Promise<void> {
  // If its quota is reached, the copy in memory still serves until the script is suspended.
  await browser.storage.session.set({ [STORAGE_KEY]: [...actions] }).catch(() => undefined);
}
