import { hostOfAddress } from "../mail/addresses";
import type { Binary } from "../mail/binary";
import { type CheckResult, readAuthenticationResults } from "./authentication-results";
import { organisationOf } from "./own-hops";

/** Whether a message comes from the domain in From. "unknown" is all mail on a server that checks nothing. */
export type Proof = "passed" | "failed" | "unknown";

/** What the receiving server found out about the sender. */
export interface Authentication {
  sender: Proof;
  /** The domain in Return-Path disowns the machine that sent the message, and did not sign it. */
  returnPathFailed: boolean;
  /** Some server reports on the message. */
  wasChecked: boolean;
}

const FAILURES = ["fail", "hardfail", "softfail", "reject", "quarantine"];

/** A failure counts wherever it stands, since no forger plants one. A pass confirms only in the top block. */
export function authenticate(
  message: Binary,
  from: readonly string[],
  returnPath: string | null,
): Authentication {
  const { blocks, byReceivingServer } = readAuthenticationResults(message);
  const [top = []] = blocks;
  const [sender] = from.length === 1 ? from : [];
  const vouches = (block: readonly CheckResult[], address: string | null | undefined): boolean =>
    !!address &&
    block.some(
      (check) =>
        check.result === "pass" && isSameOrganisation(checkedName(check, sender, returnPath), address),
    );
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
  return {
    sender: failsPolicy || failsSpf(sender) ? "failed" : vouched && byReceivingServer ? "passed" : "unknown",
    returnPathFailed: failsSpf(returnPath),
    wasChecked: blocks.length > 0,
  };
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
