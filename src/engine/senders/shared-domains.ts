import freeMail from "email-providers/common.json";

/** Services that send for their customers under the service's own domain. */
const BULK_SENDERS = `amazonses.com beehiiv.com brevosend.com ccsend.com constantcontact.com createsend.com
  freshdesk.com ghost.io googlegroups.com groups.io hubspotemail.net klaviyomail.com mailchimpapp.com mailgun.org
  mailjet.com mandrillapp.com mcsv.net mlsend.com onmicrosoft.com sendgrid.net sendinblue.com shopifyemail.com
  substack.com wixemails.com zendesk.com`.split(/\s+/);
/** The largest providers have a domain in nearly every country. */
const IN_ANY_COUNTRY =
  /^(?:aol|gmx|googlemail|hotmail|live|outlook|yahoo|yandex|ymail)\.(?:com?\.)?[a-z]{2,3}$/;
const MORE_FREE_MAIL =
  `au.com disroot.org ezweb.ne.jp fastmail.com mailfence.com pm.me posteo.de riseup.net softbank.jp
  tuta.com tuta.io tutamail.com tutanota.com zohomail.com`.split(/\s+/);
const SHARED = new Set([...freeMail, ...MORE_FREE_MAIL, ...BULK_SENDERS]);

/** Anyone can send from such a registered domain, so it says nothing about who is writing. */
export function isSharedDomain(domain: string): boolean {
  return SHARED.has(domain) || IN_ANY_COUNTRY.test(domain);
}

/** Of those, the ones where a stranger has a mailbox of their own, under any name, for nothing. */
export function isFreeMail(domain: string): boolean {
  return domain === "onmicrosoft.com" || (isSharedDomain(domain) && !BULK_SENDERS.includes(domain));
}
