import browser from "webextension-polyfill";
import type { BarRequest, Calls, Changed, Failure, Request, Response } from "../../background/api";

export type Topic = Changed["changed"][number];
export type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

export class CallError extends Error {
  /** `achieved` tells what went through all the same. */
  constructor(
    readonly failure: Failure,
    readonly achieved: readonly string[] = [],
  ) {
    super(failure.code);
  }
}

export async function call<Name extends keyof Calls>(
  name: Name,
  ...[args]: Parameters<Calls[Name]>
): Promise<Result<Name>> {
  return ask({ call: name, args });
}

export async function ask<Value>(request: Request | BarRequest): Promise<Value> {
  const response: Response<Value> = await browser.runtime.sendMessage(request);
  if (!response.ok) throw new CallError(response.failure);
  return response.value;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallError) return error.failure;
  return { code: "unexpected", detail: error instanceof Error ? error.message : String(error) };
}

/** Returns the function that stops listening. */
export function onChanged(topics: readonly Topic[], react: () => void): () => void {
  // Other pages' calls arrive here too, and must be left for the background to answer.
  const listener = (message: unknown): undefined => {
    if ((message as Partial<Changed>).changed?.some((topic) => topics.includes(topic))) react();
  };
  browser.runtime.onMessage.addListener(listener);
  return () => browser.runtime.onMessage.removeListener(listener);
}
