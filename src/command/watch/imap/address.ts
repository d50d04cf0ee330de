import { CommandError } from "../../errors";

export interface Address {
  user: string;
  host: string;
  port: number;
  /** TLS from the first byte on. */
  isSecure: boolean;
  isLoopback: boolean;
}

/** No error quotes the text, which may hold a password. */
export function addressOf(text: string): Address {
  const mistaken = new CommandError("--watch takes an address like imaps://kim@mail.example.org.");
  if (!URL.canParse(text)) throw mistaken;
  const { protocol, username, password, hostname, port, pathname, search, hash } = new URL(text);
  if (password)
    throw new CommandError(
      "others can see a password in the address. Use --password-file or --password-command.",
    );
  if (!/^imaps?:$/.test(protocol) || !username || pathname.length > 1 || search || hash) throw mistaken;
  if (/%(?![\da-f]{2})/i.test(username)) throw mistaken;
  const [host, isSecure] = [hostname.toLowerCase().replace(/^\[|\]$/g, ""), protocol === "imaps:"];
  return {
    ...{ user: decodeURIComponent(username), host, isSecure, port: Number(port) || (isSecure ? 993 : 143) },
    isLoopback: /^(?:localhost|127(?:\.\d{1,3}){3}|::1)$/.test(host),
  };
}
