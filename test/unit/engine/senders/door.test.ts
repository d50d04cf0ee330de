import { expect, test } from "vitest";
import { isMadeByOwnServer } from "../../../../src/engine/senders/door";
import { analysed, mail } from "../made-mail";

const PASS = "spf=pass smtp.mailfrom=good.test; dmarc=pass header.from=good.test";
const FAIL = "spf=fail smtp.mailfrom=good.test; dkim=none; dmarc=fail header.from=good.test";
const by = (author, text) => `Authentication-Results: ${author}; ${text}`;
const hop = (text) => `Received: ${text}; Mon, 4 Jan 2027 09:00:00 +0000`;
const door = (host, from = "out.good.test (out.good.test [192.0.2.9])") =>
  hop(`from ${from}\n by ${host} with ESMTPS id 4`);

const HOME = "mx.home.test";
const LMTP = hop(`from ${HOME} ([198.51.100.2]) by store.hoster.net with LMTP id 1`);
const SCANNER = hop(`from localhost (localhost [127.0.0.1]) by ${HOME} (Postfix) with ESMTP id 2`);
const login = (name = "") =>
  hop(`from pc (unknown [203.0.113.4]) ${name} by ${HOME} (Postfix) with ESMTPSA id 3`);
const FETCHMAIL = hop("from pop.post.test [192.0.2.50] by box.home.test with POP3 (fetchmail-6.5.1)");
const AT_PROVIDER = [by("mx.post.test", PASS), door("mx.post.test")];
const WITHIN_MICROSOFT = hop(
  "from BE1.eurprd04.prod.outlook.com (2603:10a6:b10::9) by FR2.eurprd04.prod.outlook.com with Microsoft SMTP Server",
);
const MICROSOFT_DOOR = hop(
  "from gw.test (192.0.2.9) by DU2.mail.protection.outlook.com (10.167.8.1) with Microsoft SMTP Server",
);
const MAPI = hop(
  "from BE1.eurprd04.prod.outlook.com ([fe80::5]) by BE1.eurprd04.prod.outlook.com ([fe80::5%7]) with mapi id 15.20.9.1",
);
const ICLOUD = "p00-icloudmta-smtpin-us-west-2a-20-percent-1";

async function factsOf(headers, to = "me@home.test") {
  return (
    await analysed(mail([...headers, "Return-Path: <ann@good.test>", "From: ann@good.test", `To: ${to}`]))
  ).facts;
}
const proofOf = async (...args) => (await factsOf(...args)).authentication.sender;

test.each([
  ["Microsoft under its name", [WITHIN_MICROSOFT, by("mx.microsoft.com 1", PASS), MICROSOFT_DOOR]],
  [
    "a gateway that Microsoft trusts",
    [WITHIN_MICROSOFT, `Authentication-Results: ${FAIL};compauth=pass reason=130`, MICROSOFT_DOOR],
  ],
  [
    "iCloud's hosts without a domain",
    [
      hop(`from ${ICLOUD} by p41-mailgateway-smtp-7d (mailgateway) with SMTP`),
      door(ICLOUD),
      by("dmarc.icloud.com", PASS),
    ],
  ],
  ["Gmail", [hop("by 2002:a05:7022:1::2 with SMTP id a"), door("mx.google.com"), by("mx.google.com", PASS)]],
  [
    "Yahoo",
    [
      hop("from 127.0.0.1 by atlas.mail.yahoo.com with HTTP"),
      by("atlas.mail.yahoo.com", PASS),
      door("10.215.1.2"),
    ],
  ],
  [
    "Fastmail",
    [
      hop("from phl-mx-01 ([10.202.2.200]) by phl-compute-02.internal (LMTPProxy)"),
      by("phl-mx-01.messagingengine.com", "x-ptr=pass smtp.helo=out.good.test"),
      by("phl-mx-01.messagingengine.com", PASS),
      door("phl-mx-01.messagingengine.com"),
    ],
  ],
  ["a mail store under another name", [LMTP, by(HOME, PASS), door(HOME)]],
  [
    "the own gateway, though the server behind it fails it",
    [by(HOME, FAIL), door(HOME, "gw (gw [10.1.0.2])"), by("gw.home.test", PASS), door("gw.home.test")],
  ],
  ["the provider, before fetchmail", [by(HOME, FAIL), SCANNER, FETCHMAIL, ...AT_PROVIDER]],
  [
    "the provider, whose results fetchmail left on top",
    [SCANNER, by(HOME, FAIL), AT_PROVIDER[0], FETCHMAIL, AT_PROVIDER[1]],
  ],
  [
    "the provider, before getmail",
    [hop("from imap.post.test (192.0.2.50:993) by pc.mine.org with IMAP4-SSL"), ...AT_PROVIDER],
  ],
  [
    "the provider, before Gmail's fetching",
    [by("mx.google.com", FAIL), hop("by 2002:a9d:1:: with POP3 id x"), ...AT_PROVIDER],
  ],
  [
    "a signature checked at home, where the provider checks nothing",
    [by(HOME, "spf=fail; dkim=pass header.d=good.test"), SCANNER, FETCHMAIL, door("mx.post.test")],
  ],
])("the sender is confirmed by %s", async (_, headers) => {
  expect(await proofOf(headers)).toBe("passed");
});

test.each([
  ["was handed in after a login", [LMTP, SCANNER, by(HOME, FAIL), login()]],
  ["its own writer handed in", [by(HOME, FAIL), login("(Authenticated sender: ann@good.test)")]],
  [
    "Exim took after a login",
    [by(HOME, FAIL), hop(`from [203.0.113.4] (helo=pc) by ${HOME} with esmtpsa (TLS1.3)`)],
  ],
  ["stayed within Exchange", [WITHIN_MICROSOFT, "Authentication-Results: dkim=none;dmarc=none", MAPI]],
  ["a program on the server sent", [by(HOME, FAIL), hop(`by ${HOME} (Postfix, from userid 33) id 5`)]],
  ["a scanner in the office sent", [by(HOME, FAIL), door(HOME, "scanner (unknown [192.168.4.20])")]],
])("a colleague's mail that %s is not judged by a check", async (_, headers) => {
  const { authentication, signs } = await factsOf(headers, "me@good.test");
  expect(authentication).toEqual({ sender: "unknown", returnPathFailed: false, wasChecked: false });
  expect(signs).toEqual([]);
});

test.each([
  ["a planted login", [by(HOME, FAIL), door(HOME), login()]],
  ["a planted login, where results stand below the door", [door(HOME), by(HOME, FAIL), login()]],
  ["a planted fetch", [by(HOME, FAIL), door(HOME), FETCHMAIL, ...AT_PROVIDER]],
  ["a planted gateway", [by(HOME, FAIL), door(HOME), SCANNER, by(HOME, PASS), door(HOME)]],
  [
    "a private address as the greeting",
    [by(HOME, FAIL), door(HOME, "[10.0.0.1] (unknown [203.0.113.4])"), login()],
  ],
  ["the same over IPv6", [by(HOME, FAIL), door(HOME, "[10.0.0.1] (unknown [IPv6:2001:db8::4])"), login()]],
  ['"by" as the greeting', [by(HOME, FAIL), door(HOME, "by (unknown [203.0.113.4])"), login()]],
  [
    "a login in a certificate's name",
    [by(HOME, FAIL), door(HOME, 'x ([203.0.113.4]) (Client CN "by a with ESMTPSA")')],
  ],
  ["another customer's login", [by(HOME, FAIL), login("(Authenticated sender: eve@bad.test)")]],
  ["a proxy that hides the sender's address", [by(HOME, FAIL), door(HOME, "x (unknown [172.18.0.1])")]],
  [
    "a failure at the provider",
    [by(HOME, "dkim=none"), SCANNER, FETCHMAIL, by("mx.post.test", FAIL), door("mx.post.test")],
  ],
  [
    "Microsoft's override, planted",
    [by(HOME, FAIL), door(HOME), "Authentication-Results: compauth=pass reason=130", MICROSOFT_DOOR],
  ],
  ["Microsoft's override in another's report", [by(HOME, `${FAIL}; compauth=pass reason=130`), door(HOME)]],
  [
    "Exchange's marks of inner mail, planted",
    [
      WITHIN_MICROSOFT,
      `Authentication-Results: ${FAIL}`,
      MICROSOFT_DOOR,
      MAPI,
      "X-MS-Exchange-Organization-AuthAs: Internal",
    ],
  ],
  [
    "any number of signatures",
    [by(HOME, `${"dkim=pass header.d=bad.test; ".repeat(500)}${FAIL}`), door(HOME)],
  ],
])("a failure stands despite %s", async (_, headers) => {
  expect(await proofOf(headers)).toBe("failed");
});

test.each([
  ["iCloud's", [door(HOME), door(ICLOUD), by("dmarc.icloud.com", PASS)]],
  ["Microsoft's", [door(HOME), WITHIN_MICROSOFT, by("mx.microsoft.com 1", PASS), MICROSOFT_DOOR]],
  ["a provider's and a fetch", [door(HOME), FETCHMAIL, ...AT_PROVIDER]],
  [
    "a stranger's, below a server without a domain",
    [door("mailhost"), door("mx.bad.test"), by("mx.bad.test", PASS)],
  ],
])("where the server checks nothing, planted headers confirm nobody: %s", async (_, headers) => {
  expect(await proofOf(headers)).toBe("unknown");
});

test("the reference that Proton Bridge adds makes no message an answer", async () => {
  const added = "References: <Zm9v==@protonmail.internalid>";
  expect(await factsOf(["Subject: Re: parcel", added])).toMatchObject({
    signs: ["replyToNothing"],
    references: [],
  });
  expect(await factsOf(["Subject: Re: parcel", `${added} <a@home.test>`])).toMatchObject({
    signs: [],
    references: ["a@home.test"],
  });
});

test.each([
  [true, [LMTP, hop(`by ${HOME} (Postfix) id 7`)]],
  [false, [LMTP, login()]],
  [false, [door(HOME), hop(`by ${HOME} (Postfix) id 7`)]],
  [false, []],
])("the own server made a message (%s) that has the hops %j", (isMade, hops) => {
  expect(isMadeByOwnServer(mail([...hops, "From: a@home.test"]).toString())).toBe(isMade);
});
