import { addressesIn, hostOfAddress } from "../mail/addresses";
import { spellingsOf } from "../mail/domain-spellings";
import type { Headers } from "../mail/headers";
import { fold } from "../text/fold";
import type { MailFacts } from "./analysis";
import { addHostSigns, registeredDomain } from "./hosts";
import { CONSONANT_RUN, MIXED_SCRIPTS, VOWEL_RUN } from "./text-tokens";
import type { TokenSet } from "./token-set";

export function addSender(
  tokens: TokenSet,
  { from, returnPath, headers: texts }: MailFacts,
  headers: Headers,
): void {
  if (returnPath) {
    tokens.add("header", registeredDomain(hostOfAddress(returnPath)), "return-path");
    if (CONSONANT_RUN.test(returnPath)) tokens.addSign("returnPathConsonantRun");
    if (VOWEL_RUN.test(returnPath)) tokens.addSign("returnPathVowelRun");
  }
  const written = fold(texts.from.slice(0, 500));
  if (MIXED_SCRIPTS.test(texts.from.slice(0, 500))) tokens.addSign("mixedScriptName");
  const sender = from.at(-1);
  if (!sender) return;
  const domain = registeredDomain(hostOfAddress(sender));
  tokens.add("header", domain, "from");
  addHostSigns(tokens, hostOfAddress(sender));
  if (CONSONANT_RUN.test(sender)) tokens.addSign("fromConsonantRun");
  if (VOWEL_RUN.test(sender)) tokens.addSign("fromVowelRun");
  if (from.length > 1) tokens.addSign("ambiguousSender");
  const spellings = spellingsOf(sender);
  const shown = written.match(/(?<![\w.+=-])\w[\w.+=-]*@[\w-]+(?:\.[\w-]+)+/g) ?? [];
  if (shown.some((address) => !spellings.some((spelling) => spelling.endsWith(address))))
    tokens.addSign("addressInName");
  const replyTo = addressesIn(headers.get("reply-to")?.slice(0, 1)).slice(0, 10);
  if (replyTo.some((address) => registeredDomain(hostOfAddress(address)) !== domain)) {
    tokens.addSign("replyToElsewhere");
  }
}
