import { useEffect, useRef, useState } from "preact/hooks";
import type { Failure } from "../../background/api";
import { failureOf, onChanged, type Topic } from "./client";

export interface Loaded<Value> {
  /** Undefined until the first answer. An old value stays in view while the next one loads. */
  value: Value | undefined;
  failure: Failure | null;
  reload(): Promise<void>;
}

/**
 * Loads again when `inputs` change or the background announces one of `topics`.
 * One load runs at a time, so fast typing or scrolling never builds a queue.
 */
export function useLoad<Value>(
  load: () => Promise<Value>,
  topics: readonly Topic[],
  inputs: readonly unknown[] = [],
): Loaded<Value> {
  const [state, setState] = useState<Omit<Loaded<Value>, "reload">>({ value: undefined, failure: null });
  const loader = useRef({ load, stale: false, running: null as Promise<void> | null }).current;
  loader.load = load;

  async function loadUntilFresh(): Promise<void> {
    while (loader.stale) {
      loader.stale = false;
      try {
        setState({ value: await loader.load(), failure: null });
      } catch (error) {
        setState(({ value }) => ({ value, failure: failureOf(error) }));
      }
    }
    loader.running = null;
  }

  function reload(): Promise<void> {
    loader.stale = true;
    loader.running ??= loadUntilFresh();
    return loader.running;
  }

  useEffect(() => onChanged(topics, reload), []);
  useEffect(() => void reload(), inputs);
  return { ...state, reload };
}
