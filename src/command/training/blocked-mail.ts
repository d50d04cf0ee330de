import { isBlocked, type Orders } from "../../engine/decision/orders";
import type { Analysis } from "../../engine/tokens/analysis";

/** The mail that a run leaves out, as the deny-list or a rule junks it. Only deliveries need `-y` for that. */
export class BlockedMail {
  readonly identities: string[] = [];

  constructor(private readonly orders: Orders) {}

  leavesOut({ identity, facts }: Analysis): boolean {
    return isBlocked(facts, this.orders) && this.identities.push(identity) > 0;
  }
}
