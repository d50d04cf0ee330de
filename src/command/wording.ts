// Failures and clues in words. Where the add-on's English serves, it is used.
import messages from "../../_locales/en/messages.json";
import type { ErrorCode, Failure } from "../engine/chaff-error";
import type { NamedToken } from "../engine/tokens/token-kinds";

const DOVECOT =
  "Dovecot 2.3 makes a plain copy of a Maildir with: doveadm -o plugin/zlib_save= -o maildir_copy_with_hardlinks=no backup maildir:COPY";

/** The add-on's sentences for these tell the user to choose something in a dialog. */
const FAILURES: Partial<Record<ErrorCode, (detail: string) => string>> = {
  fileEmpty: (file) => `${file} is empty.`,
  fileUnreadable: (file) => `${file} cannot be read.`,
  fileTruncated: (file) => `${file} is cut short. Copy or export it again.`,
  fileDamaged: (file) => `${file} is damaged.`,
  fileForeign: (file) => `${file} is neither a backup nor an export that Chaff knows.`,
  fileNewer: (file) => `${file} was made by a newer Chaff. Update Chaff to read it.`,
  fileNotMail: (file) => `${file} holds no mail.`,
  fileOtherArchive: (file) =>
    `${file} is packed in a way that Chaff cannot read. Unpack it first. ${DOVECOT}`,
  fileOtherMailbox: (file) =>
    `${file} is in a format that Chaff cannot read. Export it as mbox or .eml. ${DOVECOT}`,
  qsfMapAlone: (file) => `${file} is qsf's plain map, which holds no counts. Name the dump before it.`,
  tooManyFiles: () => "two files must be a qsf dump and its plain map.",
};

export function failureText({ code, detail }: Failure): string {
  return FAILURES[code]?.(detail) ?? phrase(`error_${code}`, detail);
}

export function tokenText({ kind, text, header = "" }: NamedToken): string {
  if (kind === "sign") return phrase(`sign_${text}`);
  if (kind === "header" && text === "") return `a ${header} header`;
  return phrase(`token_${kind}`, text, header);
}

export function phrase(key: string, ...values: string[]): string {
  const { message = key } = (messages as Record<string, { message: string }>)[key] ?? {};
  return message.replace(/\$(\d)/g, (_, place) => values[place - 1] ?? "").trim();
}
