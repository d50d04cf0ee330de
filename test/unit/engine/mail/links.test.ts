import { expect, test } from "vitest";
import { htmlMail, mail, textsOf } from "../made-mail";

const TARGET = "https://www.example.com/spring-sale";
const ESCAPED = encodeURIComponent(TARGET);
const BASE64 = Buffer.from(TARGET).toString("base64url");
const safeLink = (target) =>
  `https://nam12.safelinks.protection.outlook.com/?url=${encodeURIComponent(target)}&data=05`;
const link = (target, text) => htmlMail(`<a href="${target.replaceAll("&", "&amp;")}">${text}</a>`);
const isMisleading = async (raw) => (await textsOf(raw, "sign")).includes("misleadingLink");

test.each([
  safeLink(TARGET),
  safeLink(`https://www.google.com/url?q=${ESCAPED}`),
  `https://urldefense.proofpoint.com/v1/url?u=${ESCAPED}&k=a`,
  "https://urldefense.proofpoint.com/v2/url?u=https-3A__www.example.com_spring-2Dsale&d=a",
  `https://urldefense.com/v3/__${TARGET}__;!!a!b$`,
  "https://urldefense.us/v3/__https:/www.example.com/spring*sale**A__;LSMr!!a!b$",
  `https://linkprotect.cudasvc.com/url?a=${ESCAPED}&c=E`,
  `https://secure-web.cisco.com/1a-b/${ESCAPED}`,
  `https://eu-west-1.protection.sophos.com/?d=example.com&u=${BASE64}`,
  `https://smex-ctp.trendmicro.com:443/wis/clicktime/v1/query?url=${ESCAPED}`,
  `https://clicktime.symantec.com/3a?u=${ESCAPED}`,
  `https://protect.checkpoint.com/v2/r01/___${TARGET}___.YXAz`,
  `https://protect2.fireeye.com/v1/url?k=a&u=${ESCAPED}`,
  `https://www.google.co.uk/url?sa=t&url=${ESCAPED}`,
  "https://www.google.com/amp/s/www.example.com/spring-sale",
  "https://www-example-com.translate.goog/spring-sale?_x_tr_sl=auto",
  "https://example-com.translate.goog/spring-sale?_x_tr_hp=www-",
  `https://translate.google.de/translate?sl=auto&u=${ESCAPED}`,
  `https://translate.yandex.com/translate?url=${ESCAPED}`,
  "https://translated.turbopages.org/proxy_u/en-ru.ru.1/https/www.example.com/spring-sale",
  `https://l.facebook.com/l.php?u=${ESCAPED}`,
  `https://www.youtube.com/redirect?q=${ESCAPED}`,
  `https://www.bing.com/ck/a?p=1&u=a1${BASE64}`,
  `https://a1.r.eu-west-1.awstrack.me/L0/${ESCAPED}/1/abc`,
])("%s gives the tokens of its real target", async (wrapped) => {
  const expected = ["www.example.com", "example.com", ".com", "spring", "sale"];
  expect(await textsOf(link(wrapped, "here"), "link")).toEqual(expected);
  expect(await textsOf(mail(["A: b"], `See ${wrapped}`), "link")).toEqual(expected);
  expect(await isMisleading(link(wrapped, TARGET))).toBe(false);
  expect(await isMisleading(link(wrapped, wrapped))).toBe(false);
  expect(await isMisleading(link(wrapped, "www.example.org"))).toBe(true);
});

test("a gateway that names only the domain gives that, and one that names nothing is not misleading", async () => {
  const opaque = "https://url.uk.m.mimecastprotect.com/s/abc";
  expect(await textsOf(link(`${opaque}?domain=example.com`, "here"), "link")).toEqual([
    "example.com",
    ".com",
  ]);
  expect(await isMisleading(link(opaque, TARGET))).toBe(false);
});

test.each([
  ["bad.test", `/?url=${ESCAPED}`],
  ["safelinks.protection.outlook.com.bad.test", `/?url=${ESCAPED}`],
  ["notgoogle.com", `/url?q=${ESCAPED}`],
  ["www.google.com", `/search?q=${ESCAPED}`],
])("a link to %s cannot pose as a wrapper", async (host, rest) => {
  const raw = link(`https://${host}${rest}`, TARGET);
  expect(await textsOf(raw, "link")).toContain(host);
  expect(await isMisleading(raw)).toBe(true);
});

test.each(["/login", "", "#top"])(
  "a translating proxy's doubled hyphen is the host's own: %j",
  async (rest) => {
    const raw = link(`https://lucky--draw-example.translate.goog${rest}`, "here");
    expect((await textsOf(raw, "link")).slice(0, 2)).toEqual(["lucky-draw.example", ".example"]);
  },
);

test.each([
  '<base href="https://pills.test/"><a href="order/status">www.example.org</a>',
  '<a href="/order/status">www.example.org</a><base href="https://pills.test/a/"><base href="https://example.org">',
  '<base href="https://pills-test.translate.goog/order/"><a href="status">www.example.org</a>',
])("a relative link starts from the first base: %s", async (html) => {
  expect(await textsOf(htmlMail(html), "link")).toEqual(expect.arrayContaining(["pills.test", "status"]));
  expect(await isMisleading(htmlMail(html))).toBe(true);
});

test.each([
  ["https://login.thief.github.io/", "thief.github.io", "github.io"],
  ["https://thief.pages.dev/", "thief.pages.dev", "pages.dev"],
  ["https://thief.weebly.com/", "thief.weebly.com", "weebly.com"],
  ["https://thief.z13.web.core.windows.net/", "thief.z13.web.core.windows.net", "windows.net"],
  ["https://thief.s3.eu-central-1.wasabisys.com/a", "thief.s3.eu-central-1.wasabisys.com", "wasabisys.com"],
  ["https://sites.google.com./view/Thief/home", "sites.google.com/thief", "google.com"],
  ["https://storage.googleapis.com/thief/a.html", "storage.googleapis.com/thief", "googleapis.com"],
  ["https://s3.us-east-2.amazonaws.com/thief/a", "s3.us-east-2.amazonaws.com/thief", "amazonaws.com"],
])("at %s the site is the customer's, and not the platform's", async (target, site, platform) => {
  const links = await textsOf(link(target, "here"), "link");
  expect([links.includes(site), links.includes(platform)]).toEqual([true, false]);
  expect(await isMisleading(link(target, target))).toBe(false);
  expect(await isMisleading(link(target, `www.${platform}`))).toBe(true);
});
