// What the real Thunderbird shows of a message, judged by its pixels alone.
import { fillLocalFolder } from "../../support/accounts";

let folders = 0;

/**
 * Displays each message, and returns for each word that matches `pattern` how far the picture changes when
 * that word is not drawn: from 0 for not at all, to 255. Words that are not in the page are missing.
 */
export async function renderedWords(thunderbird, messages, pattern: RegExp) {
  const numbered = messages.map((raw, index) =>
    Buffer.concat([Buffer.from(`Subject: ${index}\n`), raw, Buffer.from("\n")]),
  );
  const folder = await fillLocalFolder(thunderbird, `Shown${folders++}`, numbered);
  const pages: Record<string, number>[] = [];
  for (const index of messages.keys())
    pages.push(await thunderbird.run(measure, folder, index, pattern.source));
  return pages;
}

async function measure(folder, index, pattern) {
  const [header] = messagesAt(folder, [String(index)]);
  const uri = header.folder.getUriForMsg(header);
  const until = async (holds) => {
    for (const end = Date.now() + 20_000; !holds(); await new Promise((go) => mainWindow.setTimeout(go, 5))) {
      if (Date.now() > end) throw new Error(`Waited in vain for ${holds}`);
    }
  };
  if (tabmail.currentTabInfo.mode.name === "mailMessageTab") tabmail.currentAboutMessage.displayMessage(uri);
  else tabmail.openTab("mailMessageTab", { messageURI: uri, background: false });
  const shown = () => tabmail.currentAboutMessage?.document.getElementById("messagepane")?.contentDocument;
  const url = MailServices.messageServiceFromURI(uri).getUrlForUri(uri).spec;
  await until(
    () => shown()?.URL === url && shown().title === header.subject && shown().readyState === "complete",
  );
  const page = shown();
  const view = page.defaultView;
  const { windowUtils } = view;
  await until(
    () => !windowUtils.paintingSuppressed && view.innerWidth > 0 && tabmail.currentAboutMessage.msgLoaded,
  );
  windowUtils.loadSheetUsingURIString(
    "data:text/css,::highlight(left-out){color:transparent;text-shadow:none}",
    windowUtils.AUTHOR_SHEET,
  );

  const canvas = mainWindow.document.createElementNS("http://www.w3.org/1999/xhtml", "canvas");
  const pixels = ({ left, top, width, height }) => {
    Object.assign(canvas, { width: Math.ceil(width), height: Math.ceil(height) });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.drawWindow(view, left + view.scrollX, top + view.scrollY, canvas.width, canvas.height, "white");
    return context.getImageData(0, 0, canvas.width, canvas.height).data;
  };
  const changeWithout = (range) => {
    const box = range.getBoundingClientRect();
    // Letters of two pixels or less make a mark, but cannot be read.
    if (box.width < 1 || box.height <= 4 || box.right <= 0 || box.bottom <= 0) return 0;
    const drawn = pixels(box);
    view.CSS.highlights.set("left-out", new view.Highlight(range));
    const without = pixels(box);
    view.CSS.highlights.clear();
    const rows = new Array(canvas.height).fill(0);
    const columns = new Array(canvas.width).fill(0);
    for (let i = 0; i < drawn.length; i++) {
      const change = Math.abs(drawn[i] - without[i]);
      if (change === 0) continue;
      const [row, column] = [Math.floor(i / 4 / canvas.width), (i >> 2) % canvas.width];
      rows[row] = Math.max(rows[row], change);
      columns[column] = Math.max(columns[column], change);
    }
    // Nor can a sliver of them, so the third strongest row and column count.
    return Math.min(...[rows, columns].map((changes) => changes.sort((a, b) => b - a)[2] ?? 0));
  };

  const words = {};
  const texts = page.createTreeWalker(page.body, view.NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    if (
      texts.currentNode.parentElement.closest(
        ".moz-main-header, .moz-print-only, .moz-mime-attachment-header, style",
      )
    )
      continue;
    for (const { 0: word, index: start } of texts.currentNode.data.matchAll(new RegExp(pattern, "gu"))) {
      const range = page.createRange();
      range.setStart(texts.currentNode, start);
      range.setEnd(texts.currentNode, start + word.length);
      words[word] = Math.max(words[word] ?? 0, changeWithout(range));
    }
  }
  return words;
}
