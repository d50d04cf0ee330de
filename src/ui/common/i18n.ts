import browser from "webextension-polyfill";
import type english from "../../../_locales/en/messages.json";

export type MessageKey = keyof typeof english;

export function t(key: MessageKey, ...values: (string | number)[]): string {
  const texts = values.map((value) => (typeof value === "number" ? value.toLocaleString() : value));
  return browser.i18n.getMessage(key, texts);
}

const pluralRules = new Intl.PluralRules(t("language"));

/** For a message written as "singular|plural", or in one form where the language needs no more. */
export function plural(key: MessageKey, count: number): string {
  const [singular = "", other = singular] = t(key, count).split("|");
  return pluralRules.select(count) === "one" ? singular : other;
}
