// An international domain has two spellings: `bücher.example` and `xn--bcher-kva.example`.
import punycode from "punycode.js";
import { NON_ASCII } from "./binary";
import { browserHost } from "./links/parse-url";

const ASCII_LABEL = /\bxn--[a-z\d-]{1,59}/gi;

/** The normal form of an address, @domain or host: the one that DNS knows. The part before the @ stays. */
export function asciiSpelling(address: string): string {
  if (!NON_ASCII.test(address)) return address;
  const afterAt = address.lastIndexOf("@") + 1;
  const start = address.startsWith("*.", afterAt) ? afterAt + 2 : afterAt;
  const host = address.slice(start);
  if (/[/\\?#:]/.test(host)) return address;
  return address.slice(0, start) + (browserHost(host) ?? host);
}

/** Any text, with the ASCII labels of international domains spelt as people read them. */
export function withUnicodeDomains(text: string): string {
  return text.replace(ASCII_LABEL, (label) => {
    try {
      const unicode = punycode.toUnicode(label.toLowerCase());
      // `xn--example-` decodes to `example`, but is no spelling of it.
      return asciiSpelling(`${unicode}.a`) === `${label.toLowerCase()}.a` ? unicode : label;
    } catch {
      return label;
    }
  });
}

/** All ways to write a lower-case address or @domain, the given one first. Most have just that one. */
export function spellingsOf(address: string): string[] {
  if (!NON_ASCII.test(address) && !address.includes("xn--")) return [address];
  const ascii = asciiSpelling(address);
  const start = ascii.lastIndexOf("@") + 1;
  const [local, unicode] = [ascii.slice(0, start), withUnicodeDomains(ascii.slice(start))];
  return [...new Set([address, ascii, local + unicode, local + unicode.normalize("NFD")])];
}
