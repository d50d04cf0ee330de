import { toBinary, toBytes } from "../../engine/mail/binary";
import { decodeText, decodeWord, isLegacyText } from "../encodings/text";
import { speaksOfMailInOtherScript } from "./column-titles";

const CODE_PAGES = ["shift_jis", "gbk", "big5", "euc-kr", "euc-jp", "koi8-r"].concat(
  ["1251", "1253", "1255", "1256", "874"].map((number) => `windows-${number}`),
);
const HEAD_BYTES = 4096;

/**
 * Thunderbird and Outlook save CSV in the system's code page, which the file does not name. The right one
 * shows the word for mail in the header. It matters: in Shift_JIS a letter's second byte can be an "@".
 */
export function decodeList(input: string | Uint8Array): string {
  if (typeof input === "string" || !isLegacyText(input)) return decodeText(input);
  const head = input.subarray(0, HEAD_BYTES);
  const codePage = CODE_PAGES.find((name) =>
    speaksOfMailInOtherScript(new TextDecoder(name).decode(head).toLowerCase()),
  );
  if (codePage) return decodeText(new TextDecoder(codePage).decode(input));
  // Run by run, so that one stray byte in a name does not garble a UTF-8 address beside it.
  return decodeText(toBinary(input).replace(/[\x80-\xff]+/g, (run) => decodeWord(toBytes(run))));
}
