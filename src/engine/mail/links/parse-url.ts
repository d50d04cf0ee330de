/** Not `URL.canParse`: once Node 20 has optimised that call, it misreads letters such as ü. */
export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** The host that a browser would go to: unescaped, in punycode, and with a number as an IP address. */
export function browserHost(written: string): string | undefined {
  return parseUrl(`http://${written}`)?.hostname;
}
