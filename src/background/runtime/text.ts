import type { Failure } from "../../engine/chaff-error";
import { t } from "../../texts/translate";

export { t as text };

export function failureText({ code, detail }: Failure): string {
  return t(`error_${code}`, detail ? `(${detail})` : "").trim();
}
