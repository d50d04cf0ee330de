import type { ListName } from "./list-entry";
import type { Rule } from "./rules";

/** Why a message got its verdict, in the order that the reasons are tried. */
export type Reason =
  | { kind: "taught" }
  | { kind: "gtube" }
  | { kind: "trap"; address: string }
  | { kind: "list"; list: ListName; pattern: string }
  | { kind: "rule"; rule: Rule }
  | { kind: "contact"; address: string }
  | { kind: "notReady" }
  | { kind: "tooShort" }
  /** `forgedAllow` is an allow-list entry that was ignored, as the sender looks forged. */
  | { kind: "model"; forgedAllow?: string }
  | { kind: "notRead" };
