// The bar's place in the message's document, out of reach of the mail's own HTML and CSS.
import css from "./bar.css?inline";

/** What the root's style can do even to the top layer, where the bar is. */
const ROOT_STYLE = {
  display: "block",
  "content-visibility": "visible",
  filter: "none",
  "backdrop-filter": "none",
  opacity: "1",
  "clip-path": "none",
  mask: "none",
  "mix-blend-mode": "normal",
  zoom: "1",
  transition: "none",
  interactivity: "auto",
};

export interface Frame {
  /** Where the bar is drawn. */
  content: HTMLElement;
  setShown(shown: boolean): void;
}

/**
 * A closed shadow root keeps the mail's selectors, labels and forms out. The bar is a popover, which nothing
 * can cover, and its host only holds room for it. It stands outside the body, so no reply quotes it.
 */
export function createFrame(): Frame {
  const root = document.documentElement;
  const host = document.createElement("div");
  const style = Object.assign(document.createElement("style"), { textContent: css });
  const room = document.createElement("div");
  const content = Object.assign(document.createElement("div"), { className: "frame", popover: "manual" });
  host.attachShadow({ mode: "closed" }).append(style, room, content);
  const makeRoom = (): void => room.style.setProperty("height", `${content.offsetHeight}px`);
  new ResizeObserver(makeRoom).observe(content);

  function setShown(shown: boolean): void {
    if (!shown) host.remove();
    else if (!host.isConnected) {
      for (const [name, value] of Object.entries(ROOT_STYLE))
        root.style.setProperty(name, value, "important");
      for (const name of ["inert", "aria-hidden", "contenteditable"]) root.removeAttribute(name);
      root.prepend(host);
      content.showPopover();
      makeRoom();
    }
  }

  return { content, setShown };
}
