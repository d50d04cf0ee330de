import { join } from "node:path";
import { PROJECT } from "./build";

export const CHAFF = join(PROJECT, "artifacts/command/chaff.cjs");
export const ENVELOPE = "From sender@somewhere.test Thu Jan  1 10:00:00 2026\n";

export function mbox(messages) {
  return messages.map((message) => `${ENVELOPE}${message.replace(/^(?=>*From )/gm, ">")}\n`).join("");
}
