import type { ListName } from "../../engine/list-entry";
import { linesOf } from "../text";
import { type Item, LEFT_OUT } from "./entry";
import { findPatterns } from "./free-text";

const SKIPPED = /^(?:#|\/\/|sep=.$|[\s,;|"]*$)/i;
const COMMENT = /[\s,;](?:#|\/\/\s).*/;
/** A mail server's access table gives each sender a verdict. */
const VERDICT = /^(\S+)[ \t]+(?:(OK|RELAY|PERMIT)|(?:REJECT|DISCARD|ERROR|[45]\d\d)\b.*)$/;

/** A list that was typed or pasted, or saved with an entry on each line as Outlook's safe senders are. */
export function lineItems(text: string, list: ListName): Item[] {
  return [...linesOf(text)]
    .filter((line) => !SKIPPED.test(line.text))
    .map((line) => {
      const content = line.text.replace(COMMENT, "").trim();
      const [, sender, isAllowed] = VERDICT.exec(content) ?? [];
      if (sender && list !== (isAllowed ? "allow" : "deny")) return { ...line, ...LEFT_OUT };
      return { ...line, ...findPatterns(sender ?? content, { bareDomains: true }) };
    });
}
