import type { ListName } from "../../engine/senders/list-entry";
import { linesOf } from "../encodings/text";
import { type Found, type Item, LEFT_OUT, nameEntry } from "./entry";
import { findPatterns } from "./free-text";

const SKIPPED = /^(?:#|\/\/|sep=.$|[\s,;|"]*$)/i;
const COMMENT = /[\s,;](?:#|\/\/\s).*/;
/** A mail server's access table gives each sender a verdict. */
const VERDICT = /^(\S+)[ \t]+(?:(OK|RELAY|PERMIT)|(?:REJECT|DISCARD|ERROR|[45]\d\d)\b.*)$/;

/** Such a heading says which list the lines below it belong on. */
const HEADING =
  /^[#[/=* -]{0,9}(?:(safe|allow(?:ed)?|white(?=[ -]?list))|blocked|block(?=[ -]?list)|black(?=[ -]?list)|deny|denied)[ -]?(?:list|senders|domains|addresses)?[\]:=* -]{0,9}$/i;

/** A list that was typed or pasted, or saved with an entry on each line as Outlook's safe senders are. */
export function lineItems(text: string, list: ListName): Item[] {
  const items: Item[] = [];
  let section = list;
  for (const line of linesOf(text)) {
    const heading = HEADING.exec(line.text);
    if (heading) section = heading[1] ? "allow" : "deny";
    if (heading || SKIPPED.test(line.text)) continue;
    const content = line.text.replace(COMMENT, "").trim();
    const name = nameEntry(line.text);
    const [, sender, isAllowed] = (name === null && VERDICT.exec(content)) || [];
    const meantFor = sender ? (isAllowed ? "allow" : "deny") : section;
    const found: Found = name
      ? { patterns: [name], doubtful: false }
      : findPatterns(sender ?? content, { bareDomains: true });
    items.push({ ...line, ...(meantFor === list ? found : LEFT_OUT) });
  }
  return items;
}
