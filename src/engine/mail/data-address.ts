import type { Binary } from "./binary";
import { decodeBase64, unescapeHex } from "./transfer-encoding";

const DATA_ADDRESS = /^data:([^;,]{0,150})(;[^,]{0,100})?,/i;

/** The file that stands in a `data:` address. */
export function dataIn(address: string): { type: string; content: Binary } | undefined {
  const [start, type = "", parameters = ""] = DATA_ADDRESS.exec(address) ?? [];
  if (!start) return undefined;
  const data = unescapeHex(address.slice(start.length), /%[\da-f]{2}/gi);
  return { type, content: /base64/i.test(parameters) ? decodeBase64(data) : data };
}
