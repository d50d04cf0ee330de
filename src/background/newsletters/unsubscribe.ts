// Opens a sender's way to unsubscribe, and notices when mail comes all the same.

import { ChaffError } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import { mailboxOf } from "../../engine/senders/mailbox";
import {
  isConfirmed,
  isWantedMail,
  type UnsubscribeWay,
  unsubscribeWayOf,
} from "../../engine/senders/unsubscribing";
import { DAY_MS } from "../../engine/time";
import type { Analysis, MailFacts } from "../../engine/tokens/analysis";
import type { Unsubscribed } from "../../store/meta";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { openInBrowser, prepareMessage } from "../../thunderbird/window/opening";
import { MAX_TEXT } from "../actions/history-rows";
import { actionOf, recordAction } from "../actions/last-action";
import type { Unsubscription } from "../api";
import { loadFolderMap } from "../folder-map";
import { decisionContextFor } from "../new-mail/decision-context";
import { analysesOf, readOne } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { readAgain } from "../settling/read-again";
import { standingDecision } from "../settling/standing";

/** The time that a sender is given to stop. */
const GRACE_MS = 14 * DAY_MS;
const KEEP_MS = 180 * DAY_MS;
const MOST_KEPT = 500;
const LATEST_READ = 3;

export function newsletterKeyOf({ from, headers }: MailFacts): string {
  return (headers.listId ? mailboxOf(headers.listId).address : (from[0] ?? "")).slice(0, MAX_TEXT);
}

/** Null where it is not offered. */
export async function unsubscribeOffer(store: Store, message: Message): Promise<UnsubscribeWay | null> {
  return wayFor(store, message, await readOne(store, message));
}

export async function unsubscribe(store: Store, message: Message): Promise<void> {
  const analysis = await readOne(store, message);
  const way = await wayFor(store, message, analysis);
  if (!way) throw new ChaffError("cannotUnsubscribe");
  const accountId = (await loadFolderMap(store)).find(message.folderId)?.accountId;
  if (way.kind === "page") await openInBrowser(way.url);
  else await prepareMessage(way, { accountId, addresses: analysis.facts.recipients });
  const key = newsletterKeyOf(analysis.facts);
  await edit(store, key, { key, sender: message.sender.slice(0, MAX_TEXT), time: Date.now() });
}

export async function forgetUnsubscription(store: Store, key: string): Promise<void> {
  const unsubscribed = (await stored(store)).filter((entry) => entry.key === key);
  await edit(store, key, null);
  await recordAction(store, actionOf("dismiss", 1, { dismissed: { unsubscribed } }));
}

export async function unsubscriptions(store: Store): Promise<Unsubscription[]> {
  const all: Unsubscription[] = [];
  for (const entry of await stored(store))
    all.push({ ...entry, laterMessageId: await laterMessageOf(store, entry) });
  return all;
}

async function wayFor(store: Store, message: Message, analysis: Analysis): Promise<UnsubscribeWay | null> {
  const { facts, identity } = analysis;
  if (!facts.unsubscribe || !isConfirmed(facts) || message.junk) return null;
  const [folders, context, [rows = []]] = await Promise.all([
    loadFolderMap(store),
    decisionContextFor(store, [analysis]),
    store.history.byIdentity([identity]),
  ]);
  const decision = decide(analysis, context);
  const isWanted = isWantedMail(standingDecision(decision, rows)) && decision.verdict !== "junk";
  return isWanted && !folders.isJunk(message.folderId) ? unsubscribeWayOf(facts.unsubscribe) : null;
}

/** A receipt from the same address is no newsletter, and mail that is junked already needs no blocking. */
async function laterMessageOf(store: Store, { key, sender, time }: Unsubscribed): Promise<number | null> {
  if (Date.now() < time + GRACE_MS) return null;
  const { address } = mailboxOf(sender);
  const { rows } = await store.history.page({ show: "all", search: address }, 0, LATEST_READ);
  const later = rows.filter(
    (row) => row.time >= time + GRACE_MS && mailboxOf(row.sender).address === address,
  );
  const reads = (await readAgain(store, later)).filter(
    ({ analysis: { facts } }) => facts.unsubscribe && newsletterKeyOf(facts) === key,
  );
  if (reads.length === 0) return null;
  const context = await decisionContextFor(store, analysesOf(reads));
  return reads.find(({ analysis }) => decide(analysis, context).verdict !== "junk")?.message.id ?? null;
}

async function stored({ database }: Store): Promise<Unsubscribed[]> {
  return ((await database.getMeta("unsubscribed")) ?? []).filter(({ time }) => time > Date.now() - KEEP_MS);
}

async function edit(store: Store, key: string, entry: Unsubscribed | null): Promise<void> {
  await store.database.atomically(async () => {
    const others = (await stored(store)).filter((each) => each.key !== key);
    await store.database.putMeta("unsubscribed", others.concat(entry ?? []).slice(-MOST_KEPT));
  });
  broadcastChange("lists");
}
