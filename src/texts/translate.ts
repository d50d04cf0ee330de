// The locales' texts, for the pages and the background alike.
import browser from "webextension-polyfill";
import type english from "../../_locales/en/messages.json";

export type MessageKey = keyof typeof english;

/** The oldest Thunderbird that Chaff runs in says "Junk". The current one says "Spam". */
const LAST_TO_SAY_JUNK = 140;
const saysSpam = !(Number(/\brv:(\d+)/.exec(navigator.userAgent)?.[1]) <= LAST_TO_SAY_JUNK);
const junkWord = new RegExp(`\\b${browser.i18n.getMessage("wordJunk")}\\b`, "gi");
const spamWord = browser.i18n.getMessage("wordSpam");

/** Values are put in last, so that text from mail is never reworded. */
function template(key: MessageKey, count: number): string {
  const placeholders = Array.from({ length: count }, (_, index) => `\ue000${index}`);
  const text = browser.i18n.getMessage(key, placeholders);
  return saysSpam ? text.replace(junkWord, inCaseOf) : text;
}

function inCaseOf(word: string): string {
  return word === word.toLowerCase() ? spamWord : spamWord.charAt(0).toUpperCase() + spamWord.slice(1);
}

export function t(key: MessageKey, ...values: (string | number)[]): string {
  return template(key, values.length).replace(
    /\ue000(\d)/g,
    (_, index) => values[index]?.toLocaleString() ?? "",
  );
}

const pluralRules = new Intl.PluralRules(t("language"));

/** For a message written as "singular|plural", or in one form where the language needs no more. */
export function plural(key: MessageKey, count: number): string {
  const [singular = "", other = singular] = t(key, count).split("|");
  return pluralRules.select(count) === "one" ? singular : other;
}
