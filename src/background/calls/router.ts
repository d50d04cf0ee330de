import * as v from "valibot";
import browser from "webextension-polyfill";
import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { Calls, Response } from "../api";
import { withStore } from "../tasks";
import { handlers } from "./handlers";
import { schemas } from "./schemas";

const requestSchema = v.object({
  call: v.picklist(Object.keys(schemas) as (keyof Calls)[]),
  args: v.optional(v.unknown()),
});

export function answerPages(): void {
  browser.runtime.onMessage.addListener((request: unknown, sender: browser.Runtime.MessageSender) => {
    const fromOwnPage =
      sender.id === browser.runtime.id && sender.url?.startsWith(browser.runtime.getURL(""));
    return fromOwnPage ? respond(request) : undefined;
  });
}

async function respond(request: unknown): Promise<Response> {
  try {
    const { call, args } = checked(requestSchema, request);
    return { ok: true, value: await dispatch(call, args) };
  } catch (error) {
    if (!(error instanceof ChaffError)) console.error("Chaff:", error);
    return { ok: false, failure: failureOf(error) };
  }
}

function dispatch<Name extends keyof Calls>(call: Name, args: unknown): Promise<unknown> {
  const valid = checked<Parameters<Calls[Name]>[0]>(schemas[call], args);
  return withStore(async (store) => handlers[call](store, valid));
}

function checked<Value>(schema: v.GenericSchema<unknown, Value>, input: unknown): Value {
  const result = v.safeParse(schema, input);
  if (!result.success) throw new ChaffError("invalidCall", v.getDotPath(result.issues[0]) ?? "");
  return result.output;
}
