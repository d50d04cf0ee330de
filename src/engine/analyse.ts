import PostalMime from "postal-mime";
import type { AnalyseOptions, Analysis } from "./analysis";
import { ChaffError } from "./chaff-error";
import { hashToken, namedTokensOf } from "./token-hash";

/** Callers may cut a message to this length: nothing beyond it is read. */
export const MAX_MESSAGE_BYTES = 1024 * 1024;

const LOCAL = /^(x-mozilla-.*|x-uidl|x-account-key|status|x-status|x-keywords|from .*)$/;
const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";

export async function analyse(raw: Uint8Array, options: AnalyseOptions): Promise<Analysis> {
  if (raw.length === 0) throw new ChaffError("messageUnreadable");
  const mail = await PostalMime.parse(raw.subarray(0, MAX_MESSAGE_BYTES)).catch(() => null);
  const headers = mail?.headers.filter(({ key }) => !LOCAL.test(key)) ?? [];
  const header = (name: string) => headers.find(({ key }) => key === name)?.value ?? "";
  const addresses = (text: string) => text.toLowerCase().match(/[^\s<>,"]+@[^\s<>,"]+/g) ?? [];
  const body = mail?.html?.replace(/<[^<>]*>/g, " ") ?? mail?.text ?? "";
  const all = [
    ...namedTokensOf(mail?.subject ?? "", { kind: "subject" }),
    ...namedTokensOf(body.slice(0, 3000), { kind: "word" }),
    ...headers.flatMap(({ key, value }) =>
      key === "date" || key === "subject" ? [] : namedTokensOf(value, { kind: "header", header: key }),
    ),
  ];
  const byHash = new Map(all.map((named) => [hashToken(named), named]));
  const stable = JSON.stringify([headers, body.replace(/[\s>]/g, "")]);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(stable)));
  return {
    identity: Array.from(digest.subarray(0, 16), (byte) => byte.toString(16).padStart(2, "0")).join(""),
    facts: {
      from: addresses(header("from")),
      returnPath: addresses(header("return-path"))[0] ?? null,
      recipients: ["to", "cc", "delivered-to", "x-original-to", "envelope-to"].flatMap((name) =>
        addresses(header(name)),
      ),
      headers: {
        from: header("from"),
        to: header("to"),
        cc: header("cc"),
        subject: mail?.subject ?? "",
        listId: header("list-id"),
      },
      dmarcFailed: /dmarc=fail/i.test(header("authentication-results")),
      gtube: body.includes(GTUBE),
    },
    tokens: Float64Array.from(byHash.keys()),
    ...(options.named && { named: [...byHash.values()] }),
  };
}
