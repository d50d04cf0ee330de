// What the user's own server has stamped on a message. A sender can lie about the date, but not about this time.
import { firstHeader, type Headers } from "./headers";

export interface Delivery {
  /** When the last server took it in, by the topmost Received header. */
  time: number | null;
  /** A server's filter has called it junk. Anyone can add such a header. */
  isMarkedAsJunk: boolean;
}

const JUNK_MARKS = Object.entries({
  "x-spam": /^yes/i,
  "x-spam-flag": /^yes/i,
  "x-spam-status": /^yes/i,
  "x-rspamd-action": /^(?:add header|rewrite subject)/i,
  "x-ms-exchange-organization-scl": /^[5-9]/,
  "x-microsoft-antispam-mailbox-delivery": /\bdest:J\b/,
  "x-apple-action": /^junk/i,
  "x-yahoofilteredbulk": /./,
});

export function deliveryOf(headers: Headers): Delivery {
  const received = firstHeader(headers, "received").replace(/\([^()]*\)/g, "");
  const end = received.lastIndexOf(";");
  return {
    time: (end >= 0 && Date.parse(received.slice(end + 1, end + 100).trim())) || null,
    isMarkedAsJunk: JUNK_MARKS.some(([name, mark]) => mark.test(firstHeader(headers, name))),
  };
}
