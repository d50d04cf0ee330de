import { analyse } from "../../../src/engine/analyse";

/** A message from header lines and a body. A string is written as UTF-8. */
export function mail(headers: string[], body: string | Uint8Array = "Hello."): Buffer {
  return Buffer.concat([Buffer.from(`${headers.join("\n")}\n\n`), Buffer.from(body)]);
}

export function htmlMail(html: string): Buffer {
  return mail(["Content-Type: text/html; charset=utf-8"], html);
}

export function multipart(subtype: string, parts: Buffer[], boundary = `=_${subtype}`): Buffer {
  const pieces = parts.flatMap((part) => [Buffer.from(`--${boundary}\n`), part, Buffer.from("\n")]);
  const body = Buffer.concat([...pieces, Buffer.from(`--${boundary}--\n`)]);
  return mail([`Content-Type: multipart/${subtype}; boundary="${boundary}"`], body);
}

export function attachment(name: string, content = "some bytes", type = "application/octet-stream"): Buffer {
  const headers = [`Content-Type: ${type}; name="${name}"`, "Content-Transfer-Encoding: base64"];
  return mail(headers, Buffer.from(content).toString("base64"));
}

export function analysed(raw: Uint8Array | string, ignoredWords: string[] = []) {
  return analyse(raw, { ignoredWords, named: true });
}

/** The texts of a message's tokens of one kind, and under one header if that is given. */
export async function textsOf(raw: Uint8Array, kind: string, header?: string): Promise<string[]> {
  const { named } = await analysed(raw);
  return named
    .filter((token) => token.kind === kind && (!header || token.header === header))
    .map(({ text }) => text);
}
