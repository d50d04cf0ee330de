// A move that failed may have got as far as the copy. Trying again would make another.

import type { HistoryRow } from "../../engine/history/history-row";
import { type Message, refOf } from "../../engine/mail/message-ref";
import type { MailHost } from "../mail-host";
import type { Plan } from "./plan";

type Planned = Plan & { message: Message; earlier: HistoryRow | undefined };

/** Takes the move out of each plan whose target holds the message from an earlier attempt. */
export async function withoutSecondCopies<Each extends Planned>(
  host: MailHost,
  plans: readonly Each[],
): Promise<Each[]> {
  const retried = plans.filter(
    ({ earlier, change }) =>
      change.moveTo && ["moveFailed", "moveCopied"].includes(earlier?.problem?.code ?? ""),
  );
  const copies = await host.locate(
    retried.map(({ message, change }) => ({ ...refOf(message), folderId: change.moveTo ?? "" })),
  );
  const copied = new Set(retried.filter((_, index) => copies[index]));
  return plans.map((each) =>
    copied.has(each)
      ? {
          ...each,
          change: { ...each.change, moveTo: undefined },
          moveFailure: { code: "moveCopied", detail: "" },
        }
      : each,
  );
}
