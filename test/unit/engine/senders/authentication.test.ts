import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { letter } from "../../../support/letters";

const results = (text) => `Authentication-Results: ${text}`;
const ours = (text) => results(`mx.home.test; ${text}`);
const received = (host) => `Received: from relay.test (relay.test [192.0.2.1])\r\n\tby ${host} with ESMTPS`;
const PASS = "dmarc=pass header.from=good.test";
const FORWARDED = "spf=fail smtp.mailfrom=friend@good.test; dkim=pass header.d=good.test";

async function authenticationOf(headers, from = "friend@good.test") {
  const raw = new TextEncoder().encode(letter({ subject: "Hello", from, headers }));
  return (await analyse(raw, { ignoredWords: [] })).facts.authentication;
}

test.each([
  ["DMARC", [ours("spf=pass;\r\n DMARC = fail (p=none)")]],
  ["DMARC, with a version and comments", [results("mx.home.test 1; dmarc (a; b) / 1 = (c) fail")]],
  ["Microsoft's check", [results("spf=none (ip) smtp.mailfrom=x.test; dmarc=none;compauth=fail reason=001")]],
  [
    "a header for each method",
    [ours("spf=pass smtp.mailfrom=x.test"), ours("dkim=none"), ours("DMARC = fail")],
  ],
  ["a host for each method", [results("arc.home.test; arc=none"), results("dmarc.home.test; dmarc=fail")]],
  ["a check before the virus scanner", [ours("dkim=none"), received("mx.home.test"), ours("dmarc=fail")]],
  [
    "SPF for the envelope, though HELO passed",
    [ours("spf=pass smtp.helo=mail.good.test; spf=fail smtp.mailfrom=a@good.test")],
  ],
  ["SPF, where nothing else speaks", [ours("spf=fail smtp.mailfrom=good.test; dkim=none; dmarc=none")]],
  ["Received-SPF", ["Received-SPF: Fail (mailfrom) identity=mailfrom"]],
  ["SPF, with a stranger's signature", [ours("spf=fail; dkim=pass header.d=bad.test")]],
  ["DMARC, above a planted pass", [ours("dmarc=fail"), ours(PASS)]],
  ["SPF, above another server's pass", [ours("spf=fail"), results(`mx.bad.test; ${PASS}`)]],
  ["SPF, above a pass from before it arrived", [ours("spf=fail"), received("mx.home.test"), ours(PASS)]],
  ["SPF, above a pass after the full report", [ours("spf=fail; dkim=none"), ours(PASS)]],
  ["SPF, with a pass inside the address", [ours('spf=fail smtp.mailfrom="a;dmarc=pass "@good.test')]],
])("the sender fails by %s", async (_, headers) => {
  expect((await authenticationOf(headers)).sender).toBe("failed");
});

test.each([
  ["DMARC", [ours(PASS), received("mx.home.test")]],
  ["forwarded mail", [ours(`${FORWARDED}; ${PASS}`)]],
  ["forwarded mail without a DMARC policy", [ours(`${FORWARDED}; dmarc=none`)]],
  ["forwarded mail, a header for each method", [ours("spf=fail"), ours("dkim=pass"), ours(PASS)]],
  ["one good signature of two", [ours("dkim=fail header.d=good.test; dkim=pass header.i=@mail.good.test")]],
  [
    "DMARC, in a lower header whose SPF failed",
    [ours("dkim=none"), ours(`spf=fail smtp.mailfrom=list.test; ${PASS}`)],
  ],
  [
    "a second DKIM header",
    [ours("spf=fail"), ours("dkim=pass header.d=bulk.test"), ours("dkim=pass header.d=good.test")],
  ],
  ["quoted values", [ours('dkim=pass header.d="good.test"')]],
  ["HELO, where the envelope has no sender", ["Return-Path: <>", ours("spf=pass smtp.helo=mail.good.test")]],
  [
    "iCloud's relays",
    [
      received("p00-mailgateway.apple.com"),
      received("st11p00im-smtpin001.me.com"),
      results(`dmarc.icloud.com; ${PASS}`),
    ],
  ],
  ["SPF for the same domain", [ours("spf=pass smtp.helo=x.test smtp.mailfrom=a=b@bounce.good.test")]],
  [
    "a report under the server's own Received",
    [received("2002:a05::1"), received("in.home.test"), ours(PASS)],
  ],
  ["Microsoft's report", [received("a.prod.outlook.com"), results(`spf=pass; ${PASS};compauth=pass`)]],
  ["a pass above an earlier server's failure", [ours(PASS), results("old.test; dmarc=fail")]],
  ["a failure that is only a comment", [ours(`arc=pass (i=1; dmarc=fail); ${PASS}`)]],
])("the sender passes with %s", async (_, headers) => {
  expect((await authenticationOf(headers)).sender).toBe("passed");
});

test.each([
  ["no report", []],
  ["an empty report", [ours("none")]],
  ["a check that could not be made", [ours("spf=temperror; dkim=fail header.d=good.test; dmarc=temperror")]],
  ["passes for another domain", [ours("spf=pass smtp.mailfrom=bad.test; dmarc=pass header.from=bad.test")]],
  ["a signature of a look-alike", [ours("dkim=pass header.d=good.test.bad.test")]],
  ["a report in another server's name", [received("mx.home.test"), results(`mx.bad.test; ${PASS}`)]],
  ["a report from before the last hop", [received("mx.home.test"), received("bad.test"), ours(PASS)]],
  [
    "a planted report, where the server's name has no suffix",
    [received("mailhost"), results(`mx.bad.test; ${PASS}`)],
  ],
  [
    "HELO, where the envelope has a sender",
    ["Return-Path: <a@bad.test>", ours("spf=pass smtp.helo=mail.good.test")],
  ],
  ["a nameless report", [received("mx.home.test"), results(PASS)]],
  ["a pass below our server's none", [ours("dmarc=none"), ours(PASS)]],
  ["an ARC copy", [`ARC-Authentication-Results: i=1; mx.home.test; ${PASS}`]],
])("nothing is known from %s", async (_, headers) => {
  expect((await authenticationOf(headers)).sender).toBe("unknown");
});

test("an international domain passes in either spelling, and several senders never pass", async () => {
  const signed = [ours("dkim=pass header.d=xn--bcher-kva.test")];
  expect((await authenticationOf(signed, "ann@bücher.test")).sender).toBe("passed");
  expect((await authenticationOf([ours(PASS)], "a@good.test, b@bad.test")).sender).toBe("unknown");
});

test.each([
  ["spf=fail smtp.mailfrom=good.test; dmarc=pass header.from=bad.test", true],
  ["spf=softfail; dkim=pass header.d=bad.test; dmarc=pass", true],
  [`${FORWARDED}; dmarc=pass header.from=bad.test`, false],
  ["spf=pass; dmarc=pass", false],
])("after %s, Return-Path has failed: %s", async (report, returnPathFailed) => {
  const headers = ["Return-Path: <friend@good.test>", ours(report)];
  expect(await authenticationOf(headers, "x@bad.test")).toEqual({
    sender: "passed",
    returnPathFailed,
    wasChecked: true,
  });
});
