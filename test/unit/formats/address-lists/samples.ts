// Address lists as programs write them. Each means exactly `PATTERNS` for the allow-list.

export const PATTERNS = ["ann@example.org", "rené@example.net", "@shop.example"];

/** Thunderbird's 37 columns: the addresses are the fifth and sixth, and the notes the last. */
export function thunderbirdRow(name, first, second = "", notes = "") {
  return [name, "", name, "", first, second, ...Array(30).fill(""), notes].join(",");
}
const FOREIGN_TITLES = Array.from({ length: 37 }, (_, column) => `Sarake ${column + 1}`).join(",");
const THUNDERBIRD_ROWS = `${thunderbirdRow("Ann", "ann@example.org", "rené@example.net", "boss@example.com")}
${thunderbirdRow("help@example.com", "@shop.example", "", '"ask\nboss@example.com first"')}\n`;

export const LISTS = {
  "one a line": "ann@example.org\nrené@example.net\n@shop.example\n",
  "pasted on one line": "Ann@Example.ORG, RENÉ@example.net; *@shop.example ann@example.org\n",
  "pasted with spaces": "ann@example.org René Roy <rené@example.net> @shop.example\n",
  "pasted with bars and slashes": "ann@example.org/rené@example.net | shop.example\n",
  "with names": '"Lee, Ann" <ann@example.org>, René <rené@example.net>\n# shops\n@shop.example\n',
  "with bullets and comments":
    "- Ann:ann@example.org # not boss@example.com\n2. rené@example.net\n* shop.example\n",
  "links and quotes": "mailto:ann@example.org?subject=Hi\n'rené@example.net' (René)\n\u200b@shop.example.\n",
  "Outlook's safe senders": "ann@example.org\nrené@example.net\nshop.example\n",
  "an access table": "ann@example.org OK\nrené@example.net\tOK\nshop.example OK\n",
  "CSV without a header": '"Lee, Ann","ann@example.org"\nRené,rené@example.net\n,\nShop,@shop.example\n',
  "CSV with semicolons, a title and empty rows":
    "My mail contacts;;\n;;\nName;E-Mail;Ort\nLee, Ann;ann@example.org;Köln\n;;\nRené;rené@example.net;\nShop;'@shop.example;\n",
  "CSV with a column of senders":
    "Sender,Reason\nann@example.org,x\nrené@example.net,\nshop.example,boss@example.com\n",
  "CSV in an unknown language":
    "Ainm,Seoladh,Eile,Cathair,Eolas\nAnn,ann@example.org,rené@example.net,Cork,ask boss@example.com\nShop,@shop.example,,,\n",
  "a column with a header": "Email\nann@example.org\nrené@example.net\nshop.example\n",
  "an address book with notes":
    'Name\tPrimary Email\tSecondary Email\tHome Address\tNotes\nAnn\tann@example.org\trené@example.net\t1 High St\t"Never write to\nboss@example.com"\nShop\t\t@shop.example\t\t\n',
  "Thunderbird's CSV in any language": `${FOREIGN_TITLES}\n${THUNDERBIRD_ROWS}`,
  "Thunderbird's CSV without its header": THUNDERBIRD_ROWS,
  "Outlook's contacts":
    "Name,E-mail Address,E-mail Type,E-mail Display Name,E-mail 2 Address,Notes\nAnn,ann@example.org,SMTP,Ann (old@example.org),rené@example.net,boss@example.com\nShop,@shop.example,SMTP,,,\n",
  "Google's contacts":
    "Name,E-mail 1 - Label,E-mail 1 - Value\nAnn,* Home,ann@example.org ::: rené@example.net\nShop,,@shop.example\n",
  "vCard 2.1":
    "BEGIN:VCARD\nVERSION:2.1\nNOTE;ENCODING=QUOTED-PRINTABLE:her boss=0D=0A=\nEMAIL:boss@example.com\nAGENT:\nBEGIN:VCARD\nEMAIL:aide@example.com\nEND:VCARD\nEMAIL;INTERNET;QUOTED-PRINTABLE:ann=40exam=\nple.org\nEMAIL;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:ren=C3=A9@example.net\nEMAIL;CHARSET=ISO-8859-1;ENCODING=QUOTED-PRINTABLE:ren=E9@example.net\nEMAIL;ENCODING=BASE64:QHNob3AuZXhhbXBsZQ==\n\nEND:VCARD\n",
  "vCard 3":
    'BEGIN:VCARD\nVERSION:3.0\nFN:Ann\nNOTE:ask boss@example.com\nEMAIL;TYPE="a:b":ann@exam\n ple.org\nitem1.email:rené@example.net\nEND:VCARD\nBEGIN:VCARD\nEMAIL;ENCODING=QUOTED-PRINTABLE:=40shop.example\nEND:VCARD\n',
  "vCard 4":
    "BEGIN:VCARD\nVERSION:4.0\nUID:1@example.com\nIMPP:xmpp:chat@example.com\nEMAIL;PREF=1:ann@example.org\nEMAIL:\nEND:VCARD\nBEGIN:VCARD\nKIND:group\nMEMBER:urn:uuid:1\nMEMBER:mailto:rené@example.net\nEMAIL:@shop.example\nEND:VCARD\n",
  LDIF: "version: 1\n# by boss@example.com\ndn: cn=Ann,mail=ann@example.org\nobjectclass: person\nmail: ann@exam\n ple.org\nmozillaSecondEmail:: cmVuw6lAZXhhbXBsZS5uZXQ=\ndescription: ask\n mail: boss@example.com\n\ndn: cn=Shops\nobjectclass: groupOfNames\nmember: cn=Shop,mail=@shop.example\n",
  "SpamAssassin's settings":
    "required_score 5\n# whitelist_from old@example.com\nwhitelist_from ann@example.org gone@example.com # not boss@example.com\nunwhitelist_from gone@example.com\n  WELCOMELIST_FROM\trené@example.net *@shop.example\n",
};
