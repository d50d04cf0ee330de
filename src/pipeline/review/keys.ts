// A queued message goes by the list that holds it and its name there.

type Source = "history" | "maybeNotJunk" | "misfiled";

export function keyOf(source: Source, name: string | number): string {
  return `${source}:${name}`;
}

export function namesIn(source: Source, keys: readonly string[]): string[] {
  const prefix = keyOf(source, "");
  return keys.flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []));
}
