import type { UndoDetails } from "../background/api";
import { plural, t } from "./translate";

const EFFECTS = ["toAllow", "toDeny", "moved", "cleared", "offered"] as const;
const LONGEST_SUBJECT = 60;

/** What an answer did beyond its own messages, as sentences. */
export function describeFollowUp(
  also: Partial<Record<(typeof EFFECTS)[number], number>> | undefined,
): string[] {
  return EFFECTS.flatMap((name) => (also?.[name] ? plural(`also_${name}`, also[name]) : []));
}

/** Such as: “Junk” on “You have won”. */
export function describeAction({ action, count, about }: UndoDetails): string {
  if (action === "list") return t("done_list", about ?? plural("entries", count));
  if (action === "senders") return t("done_senders", plural("senders", count));
  if (about === null) return t(`done_${action}`, plural("messages", count));
  const isLong = about.length > LONGEST_SUBJECT;
  return t(
    `done_${action}`,
    t("quoted", isLong ? `${about.slice(0, LONGEST_SUBJECT).toWellFormed()}…` : about),
  );
}
