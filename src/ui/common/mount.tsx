import { type ComponentChild, render } from "preact";
import { t } from "./i18n";
import "./theme.css";
import "./controls.css";
import "./parts.css";

export function mount(page: ComponentChild): void {
  document.documentElement.lang = t("language");
  render(page, document.body.appendChild(document.createElement("div")));
}
