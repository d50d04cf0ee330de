// Who wrote a message, and whether From is only its carrier: a list, form, tracker, alias service or forwarder.
// This is what the message says. How far to believe it is for `acquaintance.ts`.

import { addressesIn, hostOfAddress } from "../mail/addresses";
import { decodeHeader, firstHeader, type Headers } from "../mail/headers";
import { remembering } from "../mail/remembering";
import { domainOf, isSameOrganisation } from "./authentication";
import type { ListClaim } from "./list-headers";
import type { Mailbox } from "./mailbox";
import { belongsToHost, displayNameOf, isFullName, isPersonal, nameKeyOf } from "./names";
import { ALIAS_SERVICES } from "./providers";
import { isFreeMail } from "./shared-domains";

export interface Writer {
  /** Without what a carrier has added to it. */
  name: string;
  /** Where the message names another one than From. Without a carrier, this is merely where answers go. */
  address: string | null;
  /** `shown`: From is a carrier's by all its looks. `claimed`: one header or the name says so, and nothing else. */
  carrier: "shown" | "claimed" | null;
}

/** Where lists and alias services keep the From that they replaced. */
const WRITER_HEADERS = [
  "x-original-from",
  "x-original-sender",
  "x-simplelogin-original-from",
  "x-anonaddy-original-sender",
  "duck-original-from",
];
const ADDRESS_IN_NAME = /(?<![\w.+=-])([\w.+=-]{1,64})(?:@|\(a\)| at )([\w-]+(?:\.[\w-]+)*\.[a-z]{2,})\b/i;
const VIA = /^(.*?)[\s([](?:via|through|über|vía|par)\s(.*)$|^(.*?)[\s(（]+(\S+?) ?経由/i;
const ON_BEHALF = /^(.*?)[\s([](?:on behalf of|im auftrag von|de la part de|en nombre de)\s(.*)$/i;
const REMARK = /^(.+?)\s*[([]([^()[\]]+)[)\]]$/;
/** The addresses that programs send from. */
const MACHINE =
  /^(?:.*(?:no[-_.]?reply|not[-_.]?reply|notif|wordpress|website|webmaster|mailer).*|(?:.*[-_.])?(?:(?:contact|kontakt|web)?form(?:s|ular|ulaire)?|forum|web|www|site|server|daemon|apache|bugs|issues|tracker)(?:[-_.+].*)?)$/;
/** An address that is made for one message or thread. */
const ONE_OFF = /[+=]|\d{5}|[\da-f]{10}|^.{33}|no[-_.]?reply/;
/** What people put after their own names. It names no service, even where the address repeats it. */
export const TITLE =
  /^(?:c[efiot]o|director|president|chair\w*|manager|managing|executive|founder|owner|boss|head|office|admin|hr|it|finance|accounts?|payroll|private|personal|work|home|mobile|mail|e-?mail)$/i;

/** What else a message's headers say. */
interface Setting {
  headers: Headers;
  charset: string | undefined;
  replyTo: string | null;
  recipients: readonly string[];
  list: ListClaim | null;
}

export function writerOf(from: Mailbox, { headers, charset, replyTo, recipients, list }: Setting): Writer {
  const inName = addressInName(from);
  const { person, service, isVia } = partsOf(inName?.rest ?? from.name);
  const header = WRITER_HEADERS.find((name) => headers.has(name));
  const inHeader = header && addressesIn(headers.get(header))[0];
  const stated = inHeader && inHeader !== from.address ? inHeader : inName?.address;
  // A list has answers sent to itself, and stands among the recipients. A tracker has an address for each thread.
  const isElsewhere = (address: string | null | undefined): address is string =>
    !!address && address !== from.address && !recipients.includes(address);
  const answersElsewhere = isElsewhere(replyTo);
  const domain = domainOf(from.address);
  const hasOwnList = list?.domains.includes(domain) ?? false;
  if (!stated && service === null && !hasOwnList && !answersElsewhere)
    return { name: person, address: null, carrier: null };

  const isMachine = MACHINE.test(localPartOf(from.address));
  const isOwnName = !isMachine && isPersonal(person, from.address);
  const isMailbox = isFreeMailbox(from.address);
  const isAnothers = !belongsToHost(person, from.address) && !isOwnName;
  const answerer =
    answersElsewhere && !isMailbox && replyTo !== list?.post && isSomebodyElse(replyTo, from)
      ? replyTo
      : undefined;
  const answerersName = answerer
    ? displayNameOf(decodeHeader(firstHeader(headers, "reply-to"), charset))
    : "";

  const isForwarder = !!stated && (isVia || stated === replyTo || ALIAS_SERVICES.has(domain));
  const isService =
    service !== null &&
    isAnothers &&
    (isVia || isFullName(nameKeyOf(person))) &&
    isNamedIn(service, from.address);
  const isListsAddress = list?.post === from.address;
  const isList = hasOwnList && (isVia || (isListsAddress && list.hasId));
  const isTracker =
    hasOwnList &&
    isAnothers &&
    nameKeyOf(person) !== "" &&
    (isMachine || (list?.hasId && (isElsewhere(list.post) || answersElsewhere)));
  const isForm =
    answerer !== undefined &&
    !isOwnName &&
    (isMachine ||
      (isAnothers && (isVia || isPersonal(person, answerer))) ||
      (isFullName(nameKeyOf(answerersName)) && nameKeyOf(answerersName) !== nameKeyOf(person)));

  const isShown = !isMailbox && (isForwarder || isService || isList || isTracker || isForm);
  const isClaimed =
    (!!stated || (isVia && isAnothers) || isListsAddress) && !(isOwnName && isFullName(nameKeyOf(person)));
  return {
    name: isShown && !stated && !isAnothers && answerer ? answerersName : isShown ? person : from.name,
    address: stated ?? answerer ?? null,
    carrier: isShown ? "shown" : isClaimed ? "claimed" : null,
  };
}

/** An address in the display name that is not the sender's own, and the name without it. */
export function addressInName({ address, name }: Mailbox): { address: string; rest: string } | undefined {
  const found = name.includes(".") && ADDRESS_IN_NAME.exec(name);
  if (!found) return undefined;
  const shown = `${found[1]}@${found[2]}`.toLowerCase();
  // Such as "Support at Shop.example", or another desk of the same firm.
  const isOwn =
    shown === address || (isSameOrganisation(shown, address) && !isFreeMailbox(address) && !VIA.test(name));
  if (isOwn) return undefined;
  const rest = name.replace(found[0], "").replace(/''|\(\)|<>|\[\]|[\s,-]+$/g, "");
  return { address: shown, rest };
}

/** "Kim Vale via Club", "Club on behalf of Kim Vale" and "Kim Vale (Club)". */
const partsOf = remembering((name): { person: string; service: string | null; isVia: boolean } => {
  const [, before, after, japanese, japaneseService] = VIA.exec(name) ?? [];
  const [, sender, behalf] = ON_BEHALF.exec(name) ?? [];
  const [, remarked, remark] = REMARK.exec(name) ?? [];
  const person = before ?? japanese ?? behalf;
  const service = (after ?? japaneseService ?? sender ?? remark)?.replace(/[()[\]]/g, "").trim() ?? null;
  return { person: (person ?? remarked ?? name).trim(), service, isVia: person !== undefined };
});

/** Anyone can have it. A provider's own services send from its subdomains, but Microsoft's are its customers'. */
function isFreeMailbox(address: string): boolean {
  const domain = domainOf(address);
  const isService =
    ALIAS_SERVICES.has(domain) || (hostOfAddress(address) !== domain && domain !== "onmicrosoft.com");
  return isFreeMail(domain) && !isService;
}

function isNamedIn(service: string, address: string): boolean {
  const words = service
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => !TITLE.test(word));
  const ownWords = localPartOf(address).split(/[^\p{L}\p{N}]+/u);
  return (
    belongsToHost(words.join(" "), address) || words.some((word) => word !== "" && ownWords.includes(word))
  );
}

/** Not the firm's own desk in another of its domains, and no address that is made for the occasion. */
function isSomebodyElse(replyTo: string, { address, name }: Mailbox): boolean {
  const [own, other] = [domainOf(address), domainOf(replyTo)];
  if (own === other) return false;
  if (isFreeMail(other)) return true;
  const [ownLabel = "", otherLabel = ""] = [own, other].map((each) => each.split(".", 1)[0]);
  const isSameFirm =
    (ownLabel.length > 3 && replyTo.includes(ownLabel)) ||
    (otherLabel.length > 3 && own.includes(otherLabel)) ||
    (belongsToHost(name, address) && belongsToHost(name, replyTo));
  return !isSameFirm && !ONE_OFF.test(localPartOf(replyTo));
}

function localPartOf(address: string): string {
  return address.slice(0, address.lastIndexOf("@"));
}
