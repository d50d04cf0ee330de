import * as v from "valibot";
import browser from "webextension-polyfill";
import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { Calls, Response } from "../api";
import { answerBar, barRequestSchema } from "../controls/message-bar";
import { withPipeline } from "../runtime/open-pipeline";
import { answerFromStore } from "./damaged-mode";
import { handlers } from "./handlers";
import { schemas } from "./schemas";

const requestSchema = v.object({
  call: v.picklist(Object.keys(schemas) as (keyof Calls)[]),
  args: v.optional(v.unknown()),
});

export function answerPages(): void {
  browser.runtime.onMessage.addListener((request: unknown, sender: browser.Runtime.MessageSender) => {
    if (sender.id !== browser.runtime.id) return undefined;
    const fromOwnPage = sender.url?.startsWith(browser.runtime.getURL(""));
    return respond(() => (fromOwnPage ? answerPage(request) : answerMessageScript(request, sender)));
  });
}

function answerPage(request: unknown): Promise<unknown> {
  const { call, args } = checked(requestSchema, request);
  return dispatch(call, args);
}

/** This script runs beside a stranger's HTML, so none of the pages' calls is open to it. */
function answerMessageScript(request: unknown, { tab }: browser.Runtime.MessageSender): Promise<unknown> {
  const valid = checked(barRequestSchema, request);
  const { id, windowId } = tab ?? {};
  if (id === undefined) throw new ChaffError("invalidCall");
  return withPipeline((pipeline) => answerBar(pipeline, { id, windowId }, valid));
}

async function respond(answer: () => Promise<unknown>): Promise<Response> {
  try {
    return { ok: true, value: await answer() };
  } catch (error) {
    if (!(error instanceof ChaffError)) console.error("Chaff:", error);
    return { ok: false, failure: failureOf(error) };
  }
}

function dispatch<Name extends keyof Calls>(call: Name, args: unknown): Promise<unknown> {
  const valid = checked<Parameters<Calls[Name]>[0]>(schemas[call], args);
  return answerFromStore(call, async (pipeline) => handlers[call](pipeline, valid));
}

function checked<Value>(schema: v.GenericSchema<unknown, Value>, input: unknown): Value {
  const result = v.safeParse(schema, input);
  if (!result.success) throw new ChaffError("invalidCall", v.getDotPath(result.issues[0]) ?? "");
  return result.output;
}
