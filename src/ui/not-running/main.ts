// In permanent private browsing Thunderbird starts no add-on, and gives its pages no API, not even for
// their texts. So this script stands apart from the pages' own, which fail then.
import { error_privateBrowsing as de } from "../../../_locales/de/messages.json";
import { error_privateBrowsing as en } from "../../../_locales/en/messages.json";
import { error_privateBrowsing as es } from "../../../_locales/es/messages.json";
import { error_privateBrowsing as fr } from "../../../_locales/fr/messages.json";
import { error_privateBrowsing as ja } from "../../../_locales/ja/messages.json";

const TEXTS = new Map(Object.entries({ de, en, es, fr, ja }));

if (!("browser" in globalThis)) {
  const language = navigator.languages.map((tag) => tag.slice(0, 2)).find((each) => TEXTS.has(each)) ?? "en";
  const notice = document.createElement("p");
  notice.className = "notice problem";
  notice.role = "alert";
  notice.lang = language;
  notice.style.cssText = "max-width: 40em; margin: 14px";
  notice.textContent = (TEXTS.get(language) ?? en).message.replace("$1", "").trim();
  document.body.append(notice);
}
