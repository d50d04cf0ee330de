import type { Link } from "../../engine/mail/html/page";

const HYPERLINK = /HYPERLINK\s{1,9}"?(https?:[^\s"{}]+)/gi;

/** In all of Word's formats a link can be a field, whose instruction is not shown. */
export function fieldLinks(instructions: string): Link[] {
  return Array.from(instructions.matchAll(HYPERLINK), ([, target = ""]) => ({ target, text: "" }));
}
