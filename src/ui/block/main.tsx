import { t } from "../../texts/translate";
import { mount } from "../common/mount";
import { BlockDialog } from "./block-dialog";
import "../options/forms.css";
import "./block.css";

document.title = t("blockTitle");
addEventListener("keydown", ({ key }) => key === "Escape" && window.close());
mount(<BlockDialog messageId={Number(new URLSearchParams(location.search).get("message"))} />);
