import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { attempt } from "../../common/feedback";
import type { Rows } from "./use-rows";

/** `only` selects one row, `extend` all from the last such row to this one, and `pass` moves the cursor alone. */
export type Gesture = "only" | "toggle" | "extend" | "pass";

export interface Selection<Key> {
  keys: ReadonlySet<Key>;
  /** The places of rows that are selected but whose keys are still on their way. */
  awaited?: [first: number, last: number];
  /** The row that the keyboard is on, or -1. */
  cursor: number;
  pick(index: number, gesture: Gesture): void;
  pickAll(): void;
  /** Hands over the selected rows and goes on to the next, as Thunderbird does after acting on a message. */
  take(): Key[];
}

interface State<Key> {
  keys: ReadonlySet<Key>;
  awaited?: Selection<Key>["awaited"];
  index: number;
  anchor: number;
  /** The row under the cursor, which the cursor follows when rows come or go above it. */
  key?: Key;
}

/** Holds rows by key and not by place, so that new mail never slips under a selection. */
export function useSelection<Row, Key>(rows: Rows<Row, Key>, atFirst: readonly Key[] = []): Selection<Key> {
  const start: State<Key> = { keys: new Set(atFirst), index: -1, anchor: -1 };
  const [state, setState] = useState(start);
  const gestures = useRef(0);
  const last = (rows.total ?? 0) - 1;
  const followed = state.key === undefined ? -1 : rows.indexOf(state.key);
  const cursor = Math.min(followed < 0 ? state.index : followed, last);
  // A row that has left the list must not be acted on. That shows only while the whole list is loaded.
  const isWhole = last < 0 || (rows.at(0) !== undefined && rows.at(last) !== undefined);
  const keys = isWhole ? new Set([...state.keys].filter((key) => rows.indexOf(key) >= 0)) : state.keys;
  const anchor = Math.max(0, Math.min(state.anchor + cursor - state.index, last));

  function replace(next: State<Key>): void {
    gestures.current++;
    setState(next);
  }

  useLayoutEffect(() => replace(start), [rows.query]);

  /** Rows out of view have to be fetched first, and a later gesture overrules this one. */
  function pickBetween(from: number, index: number): void {
    const awaited: [number, number] = [Math.min(from, index), Math.max(from, index)];
    replace({ keys: new Set(), awaited, index, anchor: from, key: keyAt(index) });
    const gesture = gestures.current;
    void attempt(async () => {
      const between = await rows.keysBetween(...awaited);
      if (gesture !== gestures.current) return;
      setState({ keys: new Set(between), index, anchor: from, key: between.at(index < from ? 0 : -1) });
    });
  }

  function keyAt(index: number): Key | undefined {
    const row = rows.at(index);
    return row && rows.keyOf(row);
  }

  function pick(index: number, gesture: Gesture): void {
    if (index < 0 || index > last) return;
    const key = keyAt(index);
    if (gesture === "extend") pickBetween(anchor, index);
    else if (gesture === "only" && key === undefined) pickBetween(index, index);
    else {
      const picked = new Set(gesture === "only" ? [] : keys);
      if (gesture !== "pass" && key !== undefined && !picked.delete(key)) picked.add(key);
      replace({ keys: picked, index, anchor: index, key });
    }
  }

  function take(): Key[] {
    const next = keyAt(cursor + 1);
    if (next !== undefined && !keys.has(next)) pick(cursor + 1, "only");
    else replace({ keys: new Set(), index: cursor, anchor: cursor });
    return [...keys];
  }

  return {
    keys,
    awaited: state.awaited,
    cursor,
    pick,
    pickAll: () => pickBetween(last, 0),
    take,
  };
}
