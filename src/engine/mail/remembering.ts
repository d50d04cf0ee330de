/** Longer texts seldom come again. */
const MAX_LENGTH = 200;
const MAX_REMEMBERED = 1000;

/**
 * `work`, with its latest results kept. Mail repeats its addresses, hosts and header values, and a look-up is
 * far cheaper than reading them again where the JIT is off. The results are shared, so none may be changed.
 */
export function remembering<Result>(work: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (text.length > MAX_LENGTH) return work(text);
    const known = results.get(text);
    if (known !== undefined) return known;
    if (results.size >= MAX_REMEMBERED) results.clear();
    // A slice of a message would keep the whole message in memory.
    const copy = ` ${text}`.slice(1);
    const result = work(copy);
    results.set(copy, result);
    return result;
  };
}
