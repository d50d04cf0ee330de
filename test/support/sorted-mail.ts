// Invented mail of each kind. The shop sends its offers, receipts and codes from one address.
import { letter } from "./letters";

const SHOP = "Fernway <shop@fernway.test>";
const BULK = ["List-Unsubscribe: <https://fernway.test/leave>", "Precedence: bulk"];

export const offer = (n, from = SHOP) =>
  letter({
    from,
    subject: `20% off all boots, week ${n}`,
    headers: BULK,
    body: "Our autumn range is in, with boots and coats for wet hills. Unsubscribe at any time.",
  });

export const receipt = (n) =>
  letter({
    from: SHOP,
    subject: `Your order ${n} has shipped`,
    headers: BULK,
    body: "Your parcel has left our warehouse, and should reach you on Thursday.",
  });

export const code = (n) =>
  letter({
    from: SHOP,
    subject: `Your verification code is 48291${n}`,
    headers: BULK,
    body: "Do not share it.",
  });

export const personal = (n) =>
  letter({
    from: "Ann Reed <ann.reed@reed.test>",
    subject: `Lunch ${n}`,
    body: "Shall we meet at noon? I can bring soup.",
  });

/** A club's circular, sent by hand. Nothing shows that it is for many. */
export const notice = (subject) =>
  letter({
    from: "Rowing Club <boathouse@rowing.test>",
    subject,
    body: "The boats go out at nine on Sundays.",
  });
