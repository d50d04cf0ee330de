import type { Binary } from "./binary";

/** Undoes a Content-Transfer-Encoding, keeping all that can be read of damaged content. */
export function decodeTransfer(body: Binary, encoding: string): Binary {
  if (/base64/i.test(encoding)) return decodeBase64(body);
  if (/quoted.?printable/i.test(encoding)) return decodeQuotedPrintable(body);
  if (/uue/i.test(encoding)) return decodeUuencode(body);
  return body;
}

/** Most escapes in HTML are equals signs, which need no call each. */
function decodeQuotedPrintable(body: Binary): Binary {
  return unescapeHex(body.replace(/=[ \t]*(?:\n|$)/g, ""), /=(?!3d)[\da-f]{2}/gi).replace(/=3d/gi, "=");
}

/** `escapes` matches one character and two hex digits. */
export function unescapeHex(text: string, escapes: RegExp): Binary {
  return text.replace(escapes, (found) => String.fromCharCode(Number.parseInt(found.slice(1), 16)));
}

export function decodeBase64(text: string): Binary {
  try {
    return atob(text);
  } catch {
    // Lists append plain footers, and some senders pad every line.
    const [encoded = ""] = text.trimStart().split(/\n\n(?=.{0,80}[^\w+/=\n])|\n(?:--|__)/, 1);
    return encoded
      .replace(/[^a-z\d+/=]+/gi, "")
      .split(/=+/)
      .map((run) => atob(run.length % 4 === 1 ? run.slice(0, -1) : run))
      .join("");
  }
}

const BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Uuencoding is base64 with other digits, and with each line's length in front. */
function decodeUuencode(text: string): Binary {
  const sixBits = (character: string) => (character.charCodeAt(0) - 32) & 63;
  return (text.match(/^[!-M][ -`]*$/gm) ?? [])
    .map((line) => {
      const digits = line
        .slice(1, 61)
        .padEnd(60)
        .replace(/./g, (each) => BASE64_DIGITS.charAt(sixBits(each)));
      return atob(digits).slice(0, sixBits(line));
    })
    .join("");
}
