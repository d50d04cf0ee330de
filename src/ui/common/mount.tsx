import { type ComponentChild, render } from "preact";
import { t } from "../../texts/translate";
import { actOnlyOnce } from "./single-acts";
import "./theme.css";
import "./controls.css";
import "./parts.css";

export function mount(page: ComponentChild): void {
  document.documentElement.lang = t("language");
  actOnlyOnce();
  render(page, document.body.appendChild(document.createElement("div")));
}
