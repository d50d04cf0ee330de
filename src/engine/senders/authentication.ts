import { hostOfAddress } from "../mail/addresses";
import type { Binary } from "../mail/binary";
import { type CheckResult, organisationOf, readAuthenticationResults } from "./authentication-results";

/** What the receiving server found out about the sender. */
export interface Authentication {
  /** Whether the message comes from the domain in From. "unknown" is most mail on a server that checks nothing. */
  sender: "passed" | "failed" | "unknown";
  /** The domain in Return-Path disowns the machine that sent the message, and did not sign it. */
  returnPathFailed: boolean;
}

const FAILURES = ["fail", "hardfail", "softfail", "reject", "quarantine"];

/** A failure counts wherever it stands, since no forger plants one. A pass counts only in the top block. */
export function authenticate(
  message: Binary,
  from: readonly string[],
  returnPath: string | null,
): Authentication {
  const { checks, byReceivingServer } = readAuthenticationResults(message);
  const [sender] = from.length === 1 ? from : [];
  const vouchedFor = (address: string | null | undefined) => {
    if (!address) return false;
    const passes = checks.filter(({ result, inTopBlock }) => result === "pass" && inTopBlock);
    return passes.some((check) => isSameOrganisation(checkedName(check, sender, returnPath), address));
  };
  const failures = checks.filter(({ method, result }) => method !== "dkim" && FAILURES.includes(result));
  const spfFailed = failures.some(({ method }) => method === "spf");
  const vouched = vouchedFor(sender);
  // Forwarding breaks SPF, and an earlier server may have seen less than ours: a pass outweighs those two.
  const failed = failures.some(({ method, inTopBlock }) => !vouched || (method !== "spf" && inTopBlock));
  return {
    sender: failed ? "failed" : vouched && byReceivingServer ? "passed" : "unknown",
    returnPathFailed: spfFailed && !vouchedFor(returnPath),
  };
}

/** The domain or address that a check speaks of. SPF and DMARC need not name theirs. */
function checkedName({ method, domain }: CheckResult, sender: string | undefined, returnPath: string | null) {
  if (method === "compauth") return null;
  return domain ?? (method === "dmarc" ? sender : method === "spf" ? returnPath : null);
}

function isSameOrganisation(name: string | null | undefined, address: string): boolean {
  return !!name && organisationOf(hostOfAddress(name)) === organisationOf(hostOfAddress(address));
}
