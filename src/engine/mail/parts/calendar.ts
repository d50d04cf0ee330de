import type { Binary } from "../binary";

/** Alarms and time zones have descriptions too, which nobody is shown. */
const UNSHOWN = /^BEGIN:(VALARM|VTIMEZONE)$.*?(?:^END:\1$|(?!.))/gims;
const PROPERTY =
  /^(SUMMARY|LOCATION|DESCRIPTION|COMMENT|URL|ATTACH)(?:;[^":\n]*(?:"[^"\n]*"[^":\n]*){0,50})?:(.*)$/gim;
const ORDER = ["SUMMARY", "LOCATION", "DESCRIPTION", "COMMENT", "URL", "ATTACH"];

/** Done on bytes, since a line may be folded within a character. */
export function unfoldCalendar(content: Binary): Binary {
  return content.replace(/\r?\n[ \t]/g, "");
}

/** The title, place, description and links of an unfolded iCalendar invitation. */
export function calendarText(calendar: string): string {
  const shown = new Map(ORDER.map((name) => [name, ""]));
  for (const [, written = "", value = ""] of calendar.replace(UNSHOWN, "").matchAll(PROPERTY)) {
    const name = written.toUpperCase();
    if (name === "ATTACH" && !/^https?:/i.test(value)) continue;
    shown.set(
      name,
      `${shown.get(name)}${value.replace(/\\(.)/g, (_, mark) => (/n/i.test(mark) ? "\n" : mark))}\n`,
    );
  }
  return [...shown.values()].join("");
}
