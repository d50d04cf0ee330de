import type { Settled, UndoDetails } from "../../background/api";
import { plural, t } from "./i18n";
import { describePattern } from "./wording";

/** What an answer did beyond its own messages, as sentences. */
export function describeSettled(also: Settled | undefined): string[] {
  return (["moved", "cleared", "offered"] as const).flatMap((name) =>
    also?.[name] ? plural(`also_${name}`, also[name]) : [],
  );
}

/** Such as: “Junk” on “You have won”. */
export function describeAction({ action, count, about }: UndoDetails): string {
  if (action === "list")
    return t("done_list", about === null ? plural("entries", count) : describePattern(about));
  return t(`done_${action}`, about === null ? plural("messages", count) : t("quoted", about));
}
