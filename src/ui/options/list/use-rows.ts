import { useState } from "preact/hooks";
import type { Page, Span } from "../../../background/api";
import type { Topic } from "../../common/client";
import { type Loaded, useLoad } from "../../common/use-load";

const BLOCK = 100;
const LARGEST_SPAN = 10_000;

export interface RowSource<Row, Key> {
  load(span: Span): Promise<Page<Row>>;
  keyOf(row: Row): Key;
  topics: readonly Topic[];
  /** Stands for the search and filter. When it changes, the list starts again from the top. */
  query: string;
}

/** A long list, of which only the rows around those in view are loaded. */
export interface Rows<Row, Key> extends Omit<Loaded<unknown>, "value"> {
  query: string;
  /** Undefined until the first rows have come. */
  total: number | undefined;
  keyOf(row: Row): Key;
  at(index: number): Row | undefined;
  /** -1 unless the row is among those loaded. */
  indexOf(key: Key): number;
  /** Of the rows from `first` to `last`, loaded or not. */
  keysBetween(first: number, last: number): Promise<Key[]>;
  loadAround(index: number): void;
}

export function useRows<Row, Key>({ load, keyOf, topics, query }: RowSource<Row, Key>): Rows<Row, Key> {
  const [offset, setOffset] = useState(0);
  const { value, failure, reload } = useLoad(
    async () => ({ offset, query, ...(await load({ offset, limit: 3 * BLOCK })) }),
    topics,
    [query, offset],
  );
  const at = (index: number) => value?.rows[index - value.offset];

  async function keysBetween(first: number, last: number): Promise<Key[]> {
    if (value && at(first) && at(last)) {
      return value.rows.slice(first - value.offset, last - value.offset + 1).map(keyOf);
    }
    const keys: Key[] = [];
    for (let start = first; start <= last; start += LARGEST_SPAN) {
      const { rows } = await load({ offset: start, limit: Math.min(LARGEST_SPAN, last - start + 1) });
      keys.push(...rows.map(keyOf));
    }
    return keys;
  }

  function indexOf(key: Key): number {
    const index = value?.rows.findIndex((row) => keyOf(row) === key) ?? -1;
    return index < 0 ? -1 : index + (value?.offset ?? 0);
  }

  const loadAround = (index: number) => setOffset(Math.max(0, Math.floor(index / BLOCK) - 1) * BLOCK);
  return {
    query: value?.query ?? query,
    total: value?.total,
    failure,
    reload,
    keyOf,
    at,
    indexOf,
    keysBetween,
    loadAround,
  };
}
