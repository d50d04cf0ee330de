import { getPublicSuffix } from "tldts";
import { remembering } from "../mail/remembering";

/** Countries differ: anyone can have a name under edu.pl, go.it or lg.ua. */
const RESTRICTED_SUFFIX = new RegExp(
  `(?:^|\\.)(?:${[
    "gov|edu|mil|int|bank|insurance|pharmacy|post",
    "(?:gov|govt|gouv|gob|mil)\\.[a-z]{2}",
    "go\\.(?:cr|id|jp|ke|kr|th|tz|ug)",
    "ac\\.(?:at|be|id|il|in|jp|kr|nz|th|uk|za)",
    "edu\\.(?:ar|au|br|cn|es|hk|mx|my|sg|tr|tw)",
    "(?:nhs|police|sch)\\.uk|(?:ed|lg)\\.jp|gv\\.at|gc\\.ca|k12\\.[a-z]{2}\\.us",
  ].join("|")})$`,
);
/** Governments' own domains, under which they name their offices. */
const GOVERNMENT =
  /(?:^|\.)(?:admin\.ch|bund\.de|canada\.ca|europa\.eu|fgov\.be|gouv\.qc\.ca|gov\.(?:scot|wales)|parliament\.uk)$/;

/** Only a government, a school or a licensed firm can have such a host. */
export const isRestricted = remembering(
  (host): boolean => GOVERNMENT.test(host) || RESTRICTED_SUFFIX.test(getPublicSuffix(host) ?? ""),
);
