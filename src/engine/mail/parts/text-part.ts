import type { Binary } from "../binary";
import { decodeText } from "../charset";
import { calendarText, unfoldCalendar } from "./calendar";

const META_CHARSET = /<meta[^<>]{0,200}charset\s{0,9}=\s{0,9}["']?([\w-]+)/i;
const ENRICHED_MARKUP = /<<|<param>[^<]*|<\/?[a-z\d-]{1,60}>/gi;

/** The text of a part of any text type. HTML keeps its markup. */
export function textOfPart(type: string, content: Binary, parameters: ReadonlyMap<string, string>): string {
  const charset =
    parameters.get("charset") || (type === "text/html" ? META_CHARSET.exec(content.slice(0, 4096))?.[1] : "");
  const calendar = type === "text/calendar";
  const text = decodeText(calendar ? unfoldCalendar(content) : content, charset).replaceAll("\r\n", "\n");
  if (calendar) return calendarText(text);
  if (type === "text/enriched" || type === "text/richtext") {
    return text.replace(ENRICHED_MARKUP, (found) =>
      found === "<<" ? "<" : /^<nl>/i.test(found) ? "\n" : "",
    );
  }
  // With DelSp, a flowed line may break within a word.
  return parameters.get("delsp")?.toLowerCase() === "yes" ? text.replaceAll(" \n", "") : text;
}
