import { hostOfAddress } from "../mail/addresses";
import type { Binary } from "../mail/binary";
import type { CheckResult } from "./authentication-results";
import { findingsOf } from "./door";
import { type Hop, organisationOf } from "./own-hops";
import { isFreeMail } from "./shared-domains";

/** Whether a message comes from the domain in From. "unknown" is all mail on a server that checks nothing. */
export type Proof = "passed" | "failed" | "unknown";

/** What the receiving server found out about the sender. */
export interface Authentication {
  sender: Proof;
  /** The domain in Return-Path disowns the machine that sent the message, and did not sign it. */
  returnPathFailed: boolean;
  /** Some server reports on the message. A check of mail that never left the house counts only if it passes. */
  wasChecked: boolean;
}

const FAILURES = ["fail", "hardfail", "softfail", "reject", "quarantine"];

/**
 * A failure counts wherever it stands, since no forger plants one. A pass counts only on the own server's word.
 * `confirmed` are the registered domains that signed the message or own its envelope.
 */
export function authenticate(
  message: Binary,
  from: readonly string[],
  returnPath: string | null,
  recipient: string | undefined,
): { authentication: Authentication; confirmed: readonly string[] } {
  const findings = findingsOf(message);
  if (!findings)
    return {
      authentication: { sender: "unknown", returnPathFailed: false, wasChecked: false },
      confirmed: [],
    };
  const { blocks, own, atDoor, hasGatewayPass, origin, afterFetch } = findings;
  const [top = []] = blocks;
  const [sender] = from.length === 1 ? from : [];
  const passedIn = (block: readonly CheckResult[]): string[] =>
    block.flatMap((check) => {
      const name = check.result === "pass" && checkedName(check, sender, returnPath);
      return name ? domainOf(name) : [];
    });
  const vouches = (block: readonly CheckResult[], address: string | null | undefined): boolean =>
    !!address && passedIn(block).includes(domainOf(address));
  /** The topmost block that reports the method, if it reports a failure. */
  const failingBlock = (method: string): readonly CheckResult[] | undefined => {
    const block = blocks.find((checks) => checks.some((check) => check.method === method));
    return block?.some((check) => check.method === method && FAILURES.includes(check.result))
      ? block
      : undefined;
  };
  // Forwarding breaks SPF, so a pass beside it or above it outweighs its failure.
  const spf = failingBlock("spf");
  const failsSpf = (address: string | null | undefined): boolean =>
    spf !== undefined && !vouches(spf, address) && !vouches(top, address);
  // An earlier server may have seen less than ours.
  const vouched = vouches(top, sender);
  const failsPolicy = [failingBlock("dmarc"), failingBlock("compauth")].some(
    (block) => block && (block === top || !vouched),
  );
  const confirmed = [...new Set(passedIn([...own, ...atDoor, ...afterFetch]))];
  const isConfirmed = sender !== undefined && confirmed.includes(domainOf(sender));
  // Behind the door, a check sees a laptop or a gateway in the place of the sender's server.
  const isInsider = !!origin && !!sender && isOwnMail(origin, sender, recipient);
  const passedAtDoor = (hasGatewayPass && sender !== undefined) || vouches(atDoor, sender);
  const hasFailed = !isInsider && (failsPolicy || failsSpf(sender));
  const authentication: Authentication = {
    sender: passedAtDoor ? "passed" : hasFailed ? "failed" : isConfirmed ? "passed" : "unknown",
    returnPathFailed: failsSpf(returnPath) && !((isInsider || passedAtDoor) && returnPath === sender),
    wasChecked: blocks.length > 0 && (isConfirmed || !isInsider),
  };
  return { authentication, confirmed };
}

/** One customer of a server can pose as another, and a proxy makes all mail seem to come from the own network. */
function isOwnMail({ way, login, operator }: Hop, sender: string, recipient: string | undefined): boolean {
  const isOwnDomain = operator === domainOf(sender) || isSameOrganisation(recipient, sender);
  if (way !== "login") return isOwnDomain && !isFreeMail(domainOf(sender));
  return login === undefined || isSameOrganisation(login, sender);
}

/** The domain or address that a check speaks of. SPF and DMARC need not name theirs. */
function checkedName({ method, domain }: CheckResult, sender: string | undefined, returnPath: string | null) {
  if (method === "compauth") return null;
  return domain ?? (method === "dmarc" ? sender : method === "spf" ? returnPath : null);
}

export function isSameOrganisation(name: string | null | undefined, address: string): boolean {
  return !!name && domainOf(name) === domainOf(address);
}

export function domainOf(address: string): string {
  return organisationOf(hostOfAddress(address));
}
