// All that is particular to a mail provider.

interface Provider {
  /** What its servers and its results go by. The first stands for the provider. */
  names: readonly string[];
  /** Its servers whose names have no domain. */
  bareHosts?: RegExp;
  /** Its servers that take mail from outside, where the others talk to each other over public addresses. */
  doors?: RegExp;
  /** The result by which it says that a gateway which it trusts found the sender genuine. */
  gatewayPass?: RegExp;
  /** A Message-ID that it adds to the References of every message. */
  addedReference?: RegExp;
}

const PROVIDERS: readonly Provider[] = [
  {
    // Its older results name no author.
    names: ["outlook.com", "", "microsoft.com", "office365.com", "office365.us", "exchangelabs.com"],
    doors: /\.protection\./,
    gatewayPass: /^ ?compauth=pass reason=130\b/,
  },
  { names: ["icloud.com", "me.com", "apple.com"], bareHosts: /^p\d+-(?:icloudmta|mailgateway)-/ },
  { names: ["google.com", "gmail.com", "googlemail.com"] },
  {
    names: ["protonmail.ch", "proton.ch", "proton.me"],
    addedReference: /@protonmail\.(?:internal|conversation)id$/,
  },
  { names: ["yahoo.com", "aol.com"] },
  { names: ["messagingengine.com", "fastmail.com"] },
  { names: ["zohomail.com", "zoho.com", "zohomail.eu", "zoho.eu", "zohomail.in", "zoho.in"] },
  { names: ["gmx.net", "gmx.com", "web.de", "mail.com", "kundenserver.de", "perfora.net"] },
  { names: ["yandex.net", "yandex.ru"] },
  { names: ["mailbox.org", "heinlein-hosting.de", "incoming_mbo"] },
];

/** By a server's registered domain, or its whole name where it has none. */
export function providerNamed(name: string): Provider | undefined {
  return PROVIDERS.find(({ names, bareHosts }) => names.includes(name) || bareHosts?.test(name));
}

export function isAddedByProvider(messageId: string): boolean {
  return PROVIDERS.some(({ addedReference }) => addedReference?.test(messageId));
}

/** They forward mail from an address of their own, some of them beside free mailboxes. */
export const ALIAS_SERVICES: ReadonlySet<string> = new Set(
  `33mail.com addy.io anonaddy.com anonaddy.me duck.com mozmail.com passmail.net simplelogin.co`.split(" "),
);
