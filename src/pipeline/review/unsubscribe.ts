// Opens a sender's way to unsubscribe, and notices when mail comes all the same.

import { ChaffError } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import type { Message } from "../../engine/mail/message-ref";
import { mailboxOf } from "../../engine/senders/mailbox";
import {
  isConfirmed,
  isWantedMail,
  type UnsubscribeWay,
  unsubscribeWayOf,
} from "../../engine/senders/unsubscribing";
import { DAY_MS } from "../../engine/time";
import type { Analysis, MailFacts } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import { analysesOf, readOne } from "../common/read-messages";
import { decisionContextFor } from "../filtering/decision-context";
import { MAX_TEXT } from "../filtering/history-rows";
import { readAgain } from "../filtering/rate-again";
import { standingDecision } from "../filtering/standing";
import { actionOf, recordAction } from "../learning/last-action";
import type { Pipeline } from "../pipeline";
import type { Unsubscribed } from "../rows";
import type { Unsubscription } from "./results";

/** The time that a sender is given to stop. */
const GRACE_MS = 14 * DAY_MS;
const KEEP_MS = 180 * DAY_MS;
const MOST_KEPT = 500;
const LATEST_READ = 3;

export function newsletterKeyOf({ from, headers }: MailFacts): string {
  return (headers.listId ? mailboxOf(headers.listId).address : (from[0] ?? "")).slice(0, MAX_TEXT);
}

/** Null where it is not offered. */
export async function unsubscribeOffer(pipeline: Pipeline, message: Message): Promise<UnsubscribeWay | null> {
  return wayFor(pipeline, message, await readOne(pipeline, message));
}

/** `open` shows the sender's page, or a message that the user may send. */
export async function unsubscribe(
  pipeline: Pipeline,
  message: Message,
  open: (
    way: UnsubscribeWay,
    from: { accountId: string | undefined; addresses: readonly string[] },
  ) => Promise<void>,
): Promise<void> {
  const analysis = await readOne(pipeline, message);
  const way = await wayFor(pipeline, message, analysis);
  if (!way) throw new ChaffError("cannotUnsubscribe");
  const accountId = (await loadFolderMap(pipeline)).find(message.folderId)?.accountId;
  await open(way, { accountId, addresses: analysis.facts.recipients });
  const key = newsletterKeyOf(analysis.facts);
  await edit(pipeline, key, { key, sender: message.sender.slice(0, MAX_TEXT), time: pipeline.clock.now() });
}

export async function forgetUnsubscription(pipeline: Pipeline, key: string): Promise<void> {
  const unsubscribed = (await stored(pipeline)).filter((entry) => entry.key === key);
  await edit(pipeline, key, null);
  await recordAction(
    pipeline.records,
    actionOf(pipeline.clock, "dismiss", 1, { dismissed: { unsubscribed } }),
  );
}

export async function unsubscriptions(pipeline: Pipeline): Promise<Unsubscription[]> {
  const all: Unsubscription[] = [];
  for (const entry of await stored(pipeline))
    all.push({ ...entry, laterMessageId: await laterMessageOf(pipeline, entry) });
  return all;
}

async function wayFor(
  pipeline: Pipeline,
  message: Message,
  analysis: Analysis,
): Promise<UnsubscribeWay | null> {
  const { facts, identity } = analysis;
  if (!facts.unsubscribe || !isConfirmed(facts) || message.junk) return null;
  const [folders, context, [rows = []]] = await Promise.all([
    loadFolderMap(pipeline),
    decisionContextFor(pipeline, [analysis]),
    pipeline.records.history.byIdentity([identity]),
  ]);
  const decision = decide(analysis, context);
  const isWanted = isWantedMail(standingDecision(decision, rows)) && decision.verdict !== "junk";
  return isWanted && !folders.isJunk(message.folderId) ? unsubscribeWayOf(facts.unsubscribe) : null;
}

/** A receipt from the same address is no newsletter, and mail that is junked already needs no blocking. */
async function laterMessageOf(
  pipeline: Pipeline,
  { key, sender, time }: Unsubscribed,
): Promise<number | null> {
  const { records, clock } = pipeline;
  if (clock.now() < time + GRACE_MS) return null;
  const { address } = mailboxOf(sender);
  const ids = await records.history.ids({ show: "all", search: address });
  const rows = await records.history.existing(ids.slice(0, LATEST_READ));
  const later = rows.filter(
    (row) => row.time >= time + GRACE_MS && mailboxOf(row.sender).address === address,
  );
  const reads = (await readAgain(pipeline, later)).filter(
    ({ analysis: { facts } }) => facts.unsubscribe && newsletterKeyOf(facts) === key,
  );
  if (reads.length === 0) return null;
  const context = await decisionContextFor(pipeline, analysesOf(reads));
  return reads.find(({ analysis }) => decide(analysis, context).verdict !== "junk")?.message.id ?? null;
}

async function stored({ records, clock }: Pipeline): Promise<Unsubscribed[]> {
  return ((await records.getMeta("unsubscribed")) ?? []).filter(({ time }) => time > clock.now() - KEEP_MS);
}

async function edit(pipeline: Pipeline, key: string, entry: Unsubscribed | null): Promise<void> {
  const { records, notify } = pipeline;
  await records.atomically(async () => {
    const others = (await stored(pipeline)).filter((each) => each.key !== key);
    await records.putMeta("unsubscribed", others.concat(entry ?? []).slice(-MOST_KEPT));
  });
  notify.changed("lists");
}
