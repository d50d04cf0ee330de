import { digestOf } from "../mail/digest";
import type { Attachment } from "../mail/mime";
import { fold, INVISIBLE } from "../text/fold";
import type { Sign } from "./token-kinds";
import type { TokenSet } from "./token-set";

const MAX_ATTACHMENTS = 20;

const PROGRAM =
  /^\.(?:apk|appx|bat|chm|cmd|com|cpl|dll|dmg|exe|hta|jar|jse?|lnk|msc|msi|msix|one|pif|ps1|reg|scr|url|vb[aes]?|wsf|xll)$/;
const SIGNS_OF_EXTENSIONS: readonly [Sign, RegExp][] = [
  ["programAttached", PROGRAM],
  ["archiveAttached", /^\.(?:7z|ace|arj|bz2|cab|gz|img|iso|lzh|rar|tar|tgz|vhdx?|xz|z|zip)$/],
  ["macroDocumentAttached", /^\.(?:do[ct]m|p(?:ot|ps|pt)m|xl[ast]m|xlsb)$/],
  ["webPageAttached", /^\.(?:[sx]?html?|mht(?:ml)?|svg)$/],
];
const POSES_AS_DOCUMENT = /\.(?:docx?|gif|jpe?g|mp[34]|pdf|png|txt|xlsx?)[\s_]*\.\w+$/;
const ENCRYPTED_TYPE = /^application\/(?:pgp-encrypted|(?:x-)?pkcs7-mime)$/;
const ENCRYPTED_NAME = /\.(?:gpg|p7m|pgp|rpmsg)$/i;
export const PGP_MESSAGE = "-----BEGIN PGP MESSAGE-----";

export interface DigestedAttachment extends Pick<Attachment, "type" | "name"> {
  digest: string | undefined;
  encrypted: boolean;
}

/** The attachments that give tokens, each with the digest of its content. */
export function digestAttachments(attachments: readonly Attachment[]): Promise<DigestedAttachment[]> {
  return Promise.all(
    attachments.slice(0, MAX_ATTACHMENTS).map(async (attachment) => {
      const { type, name, content } = attachment;
      return { type, name, encrypted: isEncrypted(attachment), digest: content && (await digestOf(content)) };
    }),
  );
}

/** Some programs and servers give an encrypted part a type that says nothing. */
function isEncrypted({ type, name, content }: Attachment): boolean {
  if (ENCRYPTED_TYPE.test(type)) return true;
  return content !== undefined && (ENCRYPTED_NAME.test(name) || content.startsWith(PGP_MESSAGE));
}

export function addAttachments(tokens: TokenSet, attachments: readonly DigestedAttachment[]): void {
  let images = 0;
  for (const { type, name, digest, encrypted } of attachments) {
    tokens.add("attachment", type);
    // Windows drops dots and spaces from the end of a name, and goes by its written order.
    const fileName = fold(name.slice(-255).replace(INVISIBLE, "")).replace(/[.\s]+$/, "");
    const extension = /\.[a-z\d]{1,10}$/.exec(fileName)?.[0] ?? "";
    if (extension) tokens.add("attachment", extension);
    const sign = SIGNS_OF_EXTENSIONS.find(([, pattern]) => pattern.test(extension))?.[0];
    if (sign) tokens.addSign(sign);
    if (sign && POSES_AS_DOCUMENT.test(fileName)) tokens.addSign("doubleExtension");
    if (encrypted) tokens.addSign("encrypted");
    if (type.startsWith("image/") || /^\.(?:gif|jpe?g|png|webp)$/.test(extension)) images++;
    if (digest) tokens.add("attachment", `#${digest.slice(0, 12)}`);
  }
  if (images > 0) tokens.addSign(images === 1 ? "oneImage" : "severalImages");
}
