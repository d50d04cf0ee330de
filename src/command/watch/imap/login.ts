import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { ImapFlow, type ImapFlowError, type ImapFlowOptions } from "imapflow";
import { CommandError, systemCode } from "../../errors";
import type { WatchOptions } from "../../options/watch";
import type { Address } from "./address";
import { secretSource } from "./secret";

/** Trying again would not help, and might lock the account. */
export class Refusal extends CommandError {}

export type Login = (options: ImapFlowOptions) => Promise<ImapFlow>;

const CONNECT_MS = 20_000;
/** The codes of RFC 5530, and the words of servers that give none, for a login that may work later. */
const PASSING_CODE = /^(?:UNAVAILABLE|LIMIT|INUSE|SERVERBUG)$/;
const PASSING_TEXT = /too many (?:simultaneous |concurrent )?connections/i;
const BAD_CERTIFICATE = /CERT|SIGNATURE|_CA$/;

export async function loginTo(address: Address, options: WatchOptions): Promise<Login> {
  const { user, host, port, isSecure, isLoopback } = address;
  const ca = options.caFile === null ? undefined : [...rootCertificates, certificatesIn(options.caFile)];
  const secretOf = await secretSource(options, user);
  return async (more) => {
    const secret = await secretOf();
    const client = new ImapFlow({
      ...{ host, port, secure: isSecure, auth: { user, ...secret } },
      ...(!isSecure && { doSTARTTLS: !isLoopback || ca !== undefined }),
      // Said outright, so that no variable of the environment switches the check off.
      tls: { ca, rejectUnauthorized: true },
      ...{ logger: false, clientInfo: { name: "Chaff" }, disableCompression: isLoopback },
      // Under the second revision, imapflow assumes MOVE and UIDPLUS where they are not named.
      ...{ disableIMAP4rev2: true, connectionTimeout: CONNECT_MS, greetingTimeout: CONNECT_MS },
      ...more,
    });
    // The call that is under way fails too, and "close" follows.
    client.on("error", () => client.close());
    try {
      await client.connect();
      return client;
    } catch (error) {
      client.close();
      throw explained(error as ImapFlowError, address, "pass" in secret ? secret.pass : secret.accessToken);
    }
  };
}

function explained(error: ImapFlowError, { user, host, port }: Address, secret: string): CommandError {
  const { authenticationFailed, responseStatus, serverResponseCode = "", code = "", tlsFailed } = error;
  const said = error.responseText ?? error.message;
  // A server may quote what it was sent, also escaped or in base64.
  const isQuoting =
    said.replaceAll("\\", "").includes(secret.replaceAll("\\", "")) || /[\w+/]{24}|=(?:\s|$)/.test(said);
  const cause = (authenticationFailed && isQuoting ? serverResponseCode || "no" : said || code)
    .trim()
    .replace(/\.$/, "");
  if (BAD_CERTIFICATE.test(code))
    return new Refusal(
      `the certificate of ${host} is not trusted: ${cause}. If it is your own, use --ca-file.`,
    );
  if (tlsFailed && !code) return new Refusal(`${host} offers no encryption on port ${port}. Try imaps://.`);
  const isPassing = PASSING_CODE.test(serverResponseCode) || PASSING_TEXT.test(said);
  // A line that breaks in the middle of a login is no answer to it.
  if (authenticationFailed && !isPassing && (responseStatus || !code))
    return new Refusal(`${host} refused the login of ${user}: ${cause}.`);
  return new CommandError(`cannot connect to ${host} on port ${port}: ${cause}.`);
}

function certificatesIn(path: string): string {
  try {
    const text = readFileSync(path, "utf8");
    new X509Certificate(text);
    return text;
  } catch (error) {
    throw new CommandError(`${path} cannot be read as a certificate in PEM form (${systemCode(error)}).`);
  }
}
