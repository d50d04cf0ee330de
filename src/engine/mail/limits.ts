/** How much of a message is read, counted with LF line ends and without what mail programs add. */
export const MAX_READ_BYTES = 2 * 1024 * 1024;
/** Of one header's value. */
export const MAX_HEADER_LENGTH = 64 * 1024;
/** Of multiparts and attached messages within each other. What lies deeper is read as plain text. */
export const MAX_NESTING = 30;
export const MAX_PARTS = 500;
export const MAX_HTML_TAGS = 20_000;
/** Where browsers stop nesting elements, too. */
export const MAX_HTML_NESTING = 512;
/** Of the style rules that bear on what is seen. */
export const MAX_STYLE_RULES = 5000;
/** Of comparisons between a selector and an element, in one part. */
export const MAX_SELECTOR_STEPS = 300_000;

/** Attached pages and pictures whose text is read, as many text files, and how much of each. */
export const MAX_ATTACHED_PAGES = 4;
export const MAX_ATTACHED_PAGE_BYTES = 512 * 1024;

export const DOCUMENT_LIMITS = {
  files: 2,
  /** Base64 makes about this of `MAX_READ_BYTES`, so a larger file is cut off anyway. */
  bytes: 1500 * 1024,
  /** Of all the buffers that reading it fills. */
  unpackedBytes: 64 * 1024 * 1024,
  pages: 3,
  /** A word processor's file has no pages until it is laid out. This much of its XML holds far more than three. */
  xmlLength: 4 * 1024 * 1024,
  milliseconds: 3000,
};
