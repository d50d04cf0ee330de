// What the signs of deceit and of honesty are worth before the user's mail has had its say.

import { DECEIT_SIGNS } from "../senders/deceit";
import { fitsDomain, isNameAsMailbox } from "../senders/names";
import type { MailFacts } from "../tokens/analysis";

/** All that a kept score can hold. `mailing` is worth nothing, and no new message gets `addressInSubject`. */
export const SIGNS = [
  ...DECEIT_SIGNS,
  "madeUpSender",
  "knownNameElsewhere",
  "organisation",
  "restrictedSuffix",
  "fittingName",
  "mailing",
  "addressInSubject",
] as const;
export type Sign = (typeof SIGNS)[number];

/** In log odds: above zero towards junk. The fit moves each towards zero or away from it, and never across. */
export const STARTING_WORTHS = {
  weakSigns: 1.6,
  disguisedLetters: 2.5,
  knownNameElsewhere: 2.5,
  madeUpSender: 2,
  ownDomain: 1.5,
  failedProof: 1.2,
  replyToNothing: 1.2,
  organisation: -2.5,
  restrictedSuffix: -2.5,
  fittingName: -1,
};
type Witness = keyof typeof STARTING_WORTHS;
export type Worths = Record<Witness, number>;
export const WITNESSES = Object.keys(STARTING_WORTHS) as Witness[];

/** Each is ordinary in honest mail, and they tend to come together. So they are one witness, which no fit raises. */
const WEAK_SIGNS = ["borrowedName", "closedLinks", "throwAwaySuffix"] as const;
type WeakSign = (typeof WEAK_SIGNS)[number];
/** The share of that witness's worth which one weak sign has by itself. */
const LONE_SHARE = 0.7;

export function signsOf(facts: MailFacts): readonly Sign[] {
  return facts.isMailing ? [...signsOfSender(facts), "mailing"] : signsOfSender(facts);
}

function signsOfSender(facts: MailFacts): readonly Sign[] {
  const { name, from, authentication } = facts;
  const [address = ""] = from;
  const signs: Sign[] = [...facts.signs];
  if (facts.posesAs) signs.push("knownNameElsewhere");
  if (signs.every(isWeak)) {
    // An organisation sends under many names, and links to itself.
    if (facts.organisation) return ["organisation"];
    if (facts.hasRestrictedSuffix) return ["restrictedSuffix"];
  }
  // "Kim Vale via Club" says no more for the writer than "Kim Vale" from the same address.
  const ownName = facts.writer.address === null ? facts.writer.name : name;
  if (signs.length === 0 && authentication.sender === "passed" && fitsDomain(ownName, address))
    return ["fittingName"];
  // Whoever sends from one throw-away domain after another makes each mailbox from the name of the day.
  if (signs.filter(isWeak).length > 1 && isNameAsMailbox(name, address)) signs.push("madeUpSender");
  return signs;
}

/** A sign of deceit that is not weak. */
export function isPlain(sign: Sign): boolean {
  return STARTING_WORTHS[sign as Witness] > 0;
}

export function isWeak(sign: string): sign is WeakSign {
  return (WEAK_SIGNS as readonly string[]).includes(sign);
}

/** The share of a witness's worth that a message with these signs gets. */
export function shareOf(witness: Witness, signs: readonly Sign[]): number {
  if (witness !== "weakSigns") return Number(signs.includes(witness));
  const count = signs.filter(isWeak).length;
  return count > 1 ? 1 : count * LONE_SHARE;
}
