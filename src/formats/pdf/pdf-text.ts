// Reads a PDF with pdf.js, which is asked for text and links alone: it draws nothing, runs no script and has
// no address to fetch from.

import { getDocument } from "unpdf/pdfjs";
import type { DocumentReader } from "../../engine/mail/attached-text";
import type { Link } from "../../engine/mail/html/page";
import { DOCUMENT_LIMITS } from "../../engine/mail/limits";

export const pdfText: DocumentReader = async (data) => {
  const loading = getDocument({
    data,
    verbosity: 0,
    disableFontFace: true,
    isEvalSupported: false,
    useWasm: false,
    useWorkerFetch: false,
  });
  try {
    const pdf = await loading.promise;
    let text = "";
    const links: Link[] = [];
    for (let number = 1; number <= Math.min(pdf.numPages, DOCUMENT_LIMITS.pages); number++) {
      const page = await pdf.getPage(number);
      for (const item of (await page.getTextContent()).items) {
        if ("str" in item) text += item.hasEOL ? `${item.str}\n` : item.str;
      }
      text += "\n";
      for (const { url } of await page.getAnnotations())
        if (typeof url === "string") links.push({ target: url, text: "" });
    }
    return { text, links };
  } catch {
    return null;
  } finally {
    await loading.destroy().catch(() => undefined);
  }
};
