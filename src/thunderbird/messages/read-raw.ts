import { ChaffError } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import { isOverdue } from "../../pipeline/mail-host";
import { withTimeLimit } from "../time-limit";
import { getMessage } from "./queries";

type Wanted = Pick<Message, "id" | "headersOnly"> & Partial<Pick<Message, "size" | "headerMessageId">>;

/** Thunderbird gives a read up when its download has not started within 20 s. */
const GAVE_UP_AFTER_MS = 19_000;
const MOST_ATTEMPTS = 3;
const SLOW_LINE_BYTES_PER_MS = 50;
/** Others may be stored in another form than the header has, or made up by Thunderbird. */
const PLAIN_MESSAGE_ID = /^[\w.+=-]+@[\w.-]+$/;

let lastSuccess = 0;

/** The message's bytes, one to a character: this is twice as fast as asking for a File. */
export async function readRaw(message: Wanted): Promise<string> {
  const { id, headersOnly, size = 0, headerMessageId = "" } = message;
  if (headersOnly) throw new ChaffError("headersOnly");
  for (let attempt = 1; ; attempt++) {
    const start = Date.now();
    try {
      const call = messenger.messages.getRaw(id, { data_format: "BinaryString" });
      const raw = (await withTimeLimit(call, size / SLOW_LINE_BYTES_PER_MS)) as string;
      lastSuccess = Date.now();
      // After a drag on IMAP, the placeholder's number may be that of another message on the server.
      if (!PLAIN_MESSAGE_ID.test(headerMessageId) || raw.includes(headerMessageId)) return raw;
      break;
    } catch (error) {
      // Reads queue on the server's connection. If those ahead still get through, it is only slow.
      const wasQueued = Date.now() - start > GAVE_UP_AFTER_MS && lastSuccess > start + GAVE_UP_AFTER_MS / 2;
      if (isOverdue(error) || !wasQueued || attempt === MOST_ATTEMPTS) break;
    }
  }
  throw new ChaffError((await getMessage(id)) ? "messageUnreadable" : "messageMissing");
}
