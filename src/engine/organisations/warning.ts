// Apart from the rest of this folder, so that rating a message does not load the table.

import { domainOf } from "../senders/authentication";
import type { Warning } from "../senders/warnings";
import type { MailFacts } from "../tokens/analysis";

export function warningsOfPose({ posesAs, isDisowned, from: [address] }: MailFacts): Warning[] {
  if (!posesAs || address === undefined) return [];
  return [{ kind: isDisowned ? "disowned" : "organisation", known: posesAs, actual: domainOf(address) }];
}
