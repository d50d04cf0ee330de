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
