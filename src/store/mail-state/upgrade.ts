// Turns what versions 1.0 and 1.1 had pending into trails. Their queue of arrivals is still the queue.
import type { Transaction } from "dexie";
import type { MailChange, MessageRef } from "../../engine/mail/message-ref";
import { emptyTrail, type Trail, type UserAnswer } from "../../engine/trails/trail";
import { LESSON_WAIT_MS, PROOF_WAIT_MS } from "../../engine/trails/windows";
import type { Arrival } from "../../pipeline/rows";

type Deferred = UserAnswer & { message: MessageRef; until: number; marks?: MailChange };
type SuspectedMove = { message: MessageRef; from: MessageRef; time: number; atStartUp: boolean };
type OldArrival = Arrival & { byFilter?: boolean; metElsewhere?: boolean; cameBack?: boolean };

export async function upgradeToTrails(transaction: Transaction): Promise<void> {
  const meta = transaction.table("meta");
  const now = Date.now();
  const trails = new Map<number, Trail>();
  const trailOf = ({ fingerprint }: MessageRef): Trail => {
    const trail = trails.get(fingerprint) ?? { ...emptyTrail(fingerprint), time: now, wakeAt: now };
    trails.set(fingerprint, trail);
    return trail;
  };

  const deferred: Deferred[] = (await meta.get("deferred")) ?? [];
  for (const { message, until, marks, ...answer } of deferred) {
    const since = until - (marks ? PROOF_WAIT_MS : LESSON_WAIT_MS);
    if (marks) trailOf(message).marks = { message, since, change: marks };
    else trailOf(message).lesson = { message, since, answer: { noticedAt: since, ...answer } };
  }
  const suspected: SuspectedMove[] = (await meta.get("suspectedMoves")) ?? [];
  for (const { message, from, time, atStartUp } of suspected) {
    const trail = trailOf(message);
    trail.suspicion = { message, since: now, from: from.folderId, time, atStartUp, state: "new" };
    trail.stays = [
      { folderId: from.folderId, since: 0, by: "server" },
      { folderId: message.folderId, since: time, by: "unknown" },
    ];
  }
  const arrivals: OldArrival[] = await transaction.table("arrivals").toArray();
  for (const { message, byFilter, metElsewhere, cameBack, historyId } of arrivals) {
    if (byFilter || historyId !== null || !(metElsewhere || cameBack)) continue;
    const rows = transaction.table("history").where("place.fingerprint").equals(message.fingerprint);
    const { folderId } = message;
    const cameFrom: string = (await rows.last())?.place.folderId ?? folderId;
    trailOf(message).stays.push({ folderId, since: now, by: "unknown", isQueued: true, cameFrom });
  }

  await transaction.table("trails").bulkPut([...trails.values()]);
  await meta.bulkDelete(["deferred", "suspectedMoves"]);
  // What had left each folder.
  const keys = await transaction.table("seen").toCollection().primaryKeys();
  await transaction.table("seen").bulkDelete(keys.filter((key) => String(key).includes("\nleft\n")));
}
