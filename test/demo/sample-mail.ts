import {
  CAMPAIGN,
  DOUBTFUL,
  FORGED,
  JUNK,
  NEWSLETTERS,
  ODD_BUT_ALLOWED,
  PERSONAL,
  PICTURED,
  RECEIPTS,
  WORK,
} from "./sample-texts";

export const ADDRESS = "you@home.example";
const HOUR = 3_600_000;

/** The demo's mail: sorted mail by folder, unread mail for the inbox, and mail that comes later. Only its dates differ between runs. */
export function sampleMail(now = Date.now()) {
  let state = 1;
  let written = 0;

  function below(limit) {
    state = (state * 48271) % 2147483647;
    return state % limit;
  }

  const fill = (text) =>
    text
      .replace(/\{(.*?)\}/g, (_, choices) => choices.split("|")[below(choices.split("|").length)])
      .replace(/#/g, () => String(below(10)));

  function write(sample, hoursAgo) {
    const from = fill(sample.from);
    const domain = from.slice(from.indexOf("@") + 1, -1);
    const text = fill(sample.text);
    const link = sample.link ? `<a href="${fill("http://203.0.113.1#/")}">${sample.link}</a>` : "";
    const html = `${text.replace(/https:\S+/g, '<a href="$&">$&</a>')}\n\n${link}`.replaceAll("\n", "<br>\n");
    const isHtml = sample.link || below(4) > 0;
    return [
      ...(sample.check
        ? [`Authentication-Results: mx.home.example; dmarc=${sample.check} header.from=${domain}`]
        : []),
      `From: ${from}`,
      `To: ${ADDRESS}`,
      `Subject: ${fill(sample.subject)}`,
      `Date: ${new Date(now - hoursAgo * HOUR - (hoursAgo && below(HOUR))).toUTCString()}`,
      `Message-ID: <${++written}@${domain}>`,
      ...(sample.list ? [`List-Id: <${sample.list}>`] : []),
      ...(sample.leave ? [`List-Unsubscribe: <${sample.leave}>`] : []),
      "MIME-Version: 1.0",
      `Content-Type: text/${isHtml ? "html" : "plain"}; charset=utf-8`,
      "",
      (isHtml ? html : text).replaceAll("\n", "\r\n"),
      "",
    ].join("\r\n");
  }

  const series = (samples, count, newest, oldest) =>
    Array.from({ length: count }, (_, index) =>
      write(samples[index % samples.length], oldest - ((oldest - newest) * index) / count),
    );
  const good = [...PERSONAL, ...WORK, ...RECEIPTS, ...NEWSLETTERS];

  return {
    sorted: {
      Inbox: series(good, 36, 48, 600),
      Archives: series(good, 120, 600, 2400),
      Junk: [...series(JUNK, 100, 48, 2400), write(PERSONAL[1], 300)],
      Work: series(WORK, 30, 48, 2400),
      Receipts: series(RECEIPTS, 30, 48, 2400),
      Newsletters: series(NEWSLETTERS, 30, 48, 2400),
    },
    unread: [...series(good, 12, 0, 24), ...series(JUNK, 7, 0, 24)],
    arriving: {
      Inbox: [
        ...series(good, 9, 0, 3),
        ...series(JUNK, 5, 0, 3),
        ...series(DOUBTFUL, 3, 0, 3),
        ...series([CAMPAIGN], 4, 0, 2),
        write(FORGED, 0),
        write(PICTURED, 0),
      ],
      Junk: [write(PERSONAL[2], 1), write(ODD_BUT_ALLOWED, 2), ...series(JUNK, 2, 0, 3)],
    },
    second: [...series(RECEIPTS, 2, 0, 0), write(CAMPAIGN, 0)],
    readOnPhone: [write(JUNK[1], 0)],
    trickle: series(good, 30, 0, 0),
  };
}
