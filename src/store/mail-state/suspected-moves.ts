import type { MessageRef } from "../../engine/mail/message-ref";
import type { Database } from "../database";
import type { SuspectedMove } from "./rows";

const MOST_KEPT = 200;

/** At most one for a message. */
export class SuspectedMoves {
  constructor(private readonly database: Database) {}

  async all(): Promise<SuspectedMove[]> {
    return (await this.database.getMeta("suspectedMoves")) ?? [];
  }

  add(moves: readonly SuspectedMove[]): Promise<void> {
    return this.replace(
      moves.map(({ message }) => message),
      moves,
    );
  }

  drop(messages: readonly MessageRef[]): Promise<void> {
    return this.replace(messages, []);
  }

  private async replace(messages: readonly MessageRef[], moves: readonly SuspectedMove[]): Promise<void> {
    if (messages.length === 0) return;
    const fingerprints = new Set(messages.map(({ fingerprint }) => fingerprint));
    await this.database.atomically(async () => {
      const all = await this.all();
      const kept = all.filter(({ message }) => !fingerprints.has(message.fingerprint));
      if (kept.length < all.length || moves.length > 0)
        await this.database.putMeta("suspectedMoves", [...kept, ...moves].slice(-MOST_KEPT));
    });
  }
}
