import type { Binary } from "../binary";
import { decodeText } from "../charset";
import { calendarText, unfoldCalendar } from "./calendar";

const META_CHARSET = /<meta[^<>]{0,200}charset\s{0,9}=\s{0,9}["']?([\w-]+)/i;
const ENRICHED_MARKUP = /<<|<param>[^<]*|<\/?[a-z\d-]{1,60}>/gi;
/** Thunderbird lists such a file as an attachment, and leaves its lines out of the text. */
const UUENCODED_FILE = /^begin [0-7]{3} .*\n(?:[ -`]{0,90}\n){1,40000}?end$/gm;

/** The text of a part of any text type. HTML keeps its markup. */
export function textOfPart(type: string, content: Binary, parameters: ReadonlyMap<string, string>): string {
  const charset =
    parameters.get("charset") || (type === "text/html" ? META_CHARSET.exec(content.slice(0, 4096))?.[1] : "");
  const calendar = type === "text/calendar";
  let text = decodeText(calendar ? unfoldCalendar(content) : content, charset).replaceAll("\r\n", "\n");
  if (calendar) return calendarText(text);
  if (type === "text/enriched" || type === "text/richtext") {
    return text.replace(ENRICHED_MARKUP, (found) =>
      found === "<<" ? "<" : /^<nl>/i.test(found) ? "\n" : "",
    );
  }
  if (type === "text/plain" && text.includes("begin ")) text = text.replace(UUENCODED_FILE, "");
  // With DelSp, a flowed line may break within a word.
  return parameters.get("delsp")?.toLowerCase() === "yes" ? text.replaceAll(" \n", "") : text;
}
