import type { Binary } from "../binary";
import { decodeText } from "../charset";
import { dataIn } from "../data-address";
import { parametersOf } from "../headers";
import { MAX_HEADER_LENGTH } from "../limits";
import { decodeBase64 } from "../transfer-encoding";

interface Property {
  name: string;
  parameters: string;
  value: string;
}

interface CalendarFile {
  type: string;
  name: string;
  content: Binary;
}

const START = /^(?:\xef\xbb\xbf)?\s{0,99}BEGIN:VCALENDAR/i;
/** Alarms and time zones have descriptions too, which nobody is shown. */
const UNSHOWN = /^BEGIN:(VALARM|VTIMEZONE)$.*?(?:^END:\1$|(?!.))/gims;
const PROPERTY = /^([a-z-]{1,30})(;[^":\n]*(?:"[^"\n]*"[^":\n]*){0,50})?:(.*)$/gim;
const ORDER = ["SUMMARY", "LOCATION", "DESCRIPTION", "COMMENT", "URL", "ATTACH"];
/** Outlook's, and that of RFC 9073. */
const HTML_DESCRIPTIONS = ["X-ALT-DESC", "STYLED-DESCRIPTION"];
/** Thunderbird's stands beside the plain one. */
const HTML_IN_PARAMETER = /;ALTREP="(data:text\/html[^"]*)/i;
const FILE_NAME_PARAMETERS = ["filename", "x-filename", "x-apple-filename"];

export function isCalendar(content: Binary): boolean {
  return START.test(content);
}

/** Done on bytes, since a line may be folded within a character. */
export function unfoldCalendar(content: Binary): Binary {
  return content.replace(/\r?\n[ \t]/g, "");
}

/** The title, place, description and links of an unfolded iCalendar invitation. */
export function calendarText(calendar: string): string {
  const shown = propertiesOf(calendar).filter(
    ({ name, value }) => name !== "ATTACH" || /^https?:/i.test(value),
  );
  return ORDER.flatMap((wanted) => shown.filter(({ name }) => name === wanted))
    .map(({ value }) => `${unescaped(value)}\n`)
    .join("");
}

/** Its descriptions in HTML, and the files that it holds. */
export function calendarExtras(calendar: string): { descriptions: string[]; files: CalendarFile[] } {
  const descriptions: string[] = [];
  const files: CalendarFile[] = [];
  for (const property of propertiesOf(calendar)) {
    const html = dataIn(HTML_IN_PARAMETER.exec(property.parameters)?.[1] ?? "");
    if (html) descriptions.push(decodeText(html.content));
    if (HTML_DESCRIPTIONS.includes(property.name)) descriptions.push(unescaped(property.value));
    const file = property.name === "ATTACH" && fileOf(property);
    if (file) files.push(file);
  }
  return { descriptions, files };
}

function propertiesOf(calendar: string): Property[] {
  return Array.from(
    calendar.replace(UNSHOWN, "").matchAll(PROPERTY),
    ([, name = "", parameters = "", value = ""]) => ({ name: name.toUpperCase(), parameters, value }),
  );
}

function unescaped(value: string): string {
  return value.replace(/\\(.)/g, (_, mark) => (/n/i.test(mark) ? "\n" : mark));
}

/** Undefined for a link to a file. */
function fileOf({ parameters: written, value }: Property): CalendarFile | undefined {
  const parameters = parametersOf(written.slice(0, MAX_HEADER_LENGTH));
  const name = FILE_NAME_PARAMETERS.map((each) => parameters.get(each)).find(Boolean) ?? "";
  const data = /^base64$/i.test(parameters.get("encoding") ?? "")
    ? { type: parameters.get("fmttype") ?? "", content: decodeBase64(value) }
    : dataIn(value);
  return data && { ...data, name, type: data.type.toLowerCase().slice(0, 150) || "application/octet-stream" };
}
