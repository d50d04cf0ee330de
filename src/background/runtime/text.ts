import browser from "webextension-polyfill";
import type { Failure } from "../../engine/chaff-error";

type Key = keyof typeof import("../../../_locales/en/messages.json");

export function text(key: Key, ...substitutions: (string | number)[]): string {
  return browser.i18n.getMessage(key, substitutions.map(String));
}

export function failureText({ code, detail }: Failure): string {
  return text(`error_${code}`, detail ? `(${detail})` : "").trim();
}
