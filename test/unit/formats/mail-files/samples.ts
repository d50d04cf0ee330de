import { zipSync } from "fflate";
import { packTar } from "modern-tar";
import { readMailFile } from "../../../../src/formats/mail-files/read-mail-file";

export function note(number, body = `Body ${number}\n`, headers = "") {
  return `${headers}From: ann@example.org\nSubject: Note ${number}\nDate: Mon, 1 Jun 2026 10:00:00 +0000\nMessage-ID: <${number}@example.org>\n\n${body}`;
}

export function emlx(message) {
  const properties = '<?xml version="1.0"?>\n<plist version="1.0"><dict></dict></plist>\n';
  return `${String(Buffer.byteLength(message)).padEnd(10)}\n${message}${properties}`;
}

/** `files` maps each path to its content. */
export function zipOf(files, options = {}) {
  const entries = Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: new Date(2026, 0, 1), ...options }));
}

export async function tarOf(files) {
  const entries = Object.entries(files).map(([name, content]) => ({
    header: {
      name,
      size: Buffer.byteLength(content),
      type: name.endsWith("/") ? "directory" : "file",
      mtime: new Date(0),
    },
    body: Buffer.from(content),
  }));
  return Buffer.from(await packTar(entries));
}

export async function messagesOf(content, options = {}) {
  const messages = [];
  for await (const { raw } of readMailFile(new File([content], "mail"), {
    maxMessageBytes: 1 << 20,
    ...options,
  }))
    messages.push(Buffer.from(raw).toString());
  return messages;
}
