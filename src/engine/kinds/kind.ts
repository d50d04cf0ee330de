export const KINDS = ["newsletter", "notification"] as const;

/** Where a sender's mail can go: to the bucket of a kind, or to the inbox. */
export const DESTINATIONS = [...KINDS, "inbox"] as const;

export type Kind = (typeof KINDS)[number];

/** Each reason has the text `kindReason_NAME`. */
const KIND_BY_REASON = {
  bounce: null,
  invitation: null,
  reply: null,
  discussion: null,
  person: null,
  access: null,
  action: null,
  doubt: null,
  bulk: "newsletter",
  footer: "newsletter",
  transaction: "notification",
  service: "notification",
} as const satisfies Record<string, Kind | null>;

export type KindReason = keyof typeof KIND_BY_REASON;

export interface KindFinding {
  /** Null for mail that may need the user now. */
  kind: Kind | null;
  kindReason: KindReason;
}

export function findingFor(kindReason: KindReason): KindFinding {
  return { kind: KIND_BY_REASON[kindReason], kindReason };
}
