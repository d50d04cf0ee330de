// In mail under a warning, the first click on a link only shows where it leads.

const LONGEST_SHOWN = 160;

/** `onHeld` gets the link as it is to be shown, without a user name that could pass for its host. */
export function holdLinks(isWarned: () => boolean, onHeld: (shown: string) => void): void {
  let held: string | undefined;
  const hold = (event: MouseEvent): void => {
    const link = (event.target as Element).closest?.(":any-link");
    const target = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
    const url = typeof target === "string" && isWarned() && URL.parse(target, document.baseURI);
    if (!url || !/^https?:$/.test(url.protocol) || event.button > 1) return;
    // A double click is still one decision.
    if (held === url.href && event.detail < 2) return;
    held = url.href;
    // Thunderbird opens the link once the click reaches it, whether or not its default was prevented.
    event.stopPropagation();
    event.preventDefault();
    const shown = url.origin + url.pathname + url.search;
    onHeld(
      shown.length > LONGEST_SHOWN ? `${shown.slice(0, Math.max(LONGEST_SHOWN, url.origin.length))}…` : shown,
    );
  };
  for (const type of ["click", "auxclick"] as const) addEventListener(type, hold, { capture: true });
}
