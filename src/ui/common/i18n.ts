export { type MessageKey, plural, t } from "../../texts/translate";
