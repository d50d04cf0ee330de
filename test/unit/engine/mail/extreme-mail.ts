// Run by limits.test.ts in a process with little memory: prints what became of each extreme message.
import { analysed } from "../made-mail";

const HEAD = "From: a@a.test\nSubject: extreme\n";
const MB = 1024 * 1024;
const fill = (piece: string, bytes = 3 * MB) => Buffer.alloc(bytes, piece, "latin1");
const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const typed = (type: string, ...body) => join(`${HEAD}Content-Type: ${type}\n\n`, ...body);
const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("");
const MIXED = "multipart/mixed; boundary=b";

/** Each of these has the word "hello" in its first text. */
const WITH_TEXT = {
  "50 MB": () =>
    typed(
      MIXED,
      "--b\n\nhello\n--b\nContent-Type: image/png\nContent-Transfer-Encoding: base64\n\n",
      fill(`${"QUJD".repeat(19)}\n`, 50 * MB),
    ),
  "10,000 parts": () => typed(MIXED, "--b\n\nhello\n".repeat(10_000)),
  "1,000 levels of multiparts": () =>
    join(
      HEAD,
      times(1000, (i) => `Content-Type: multipart/mixed; boundary=b${i}\n\n--b${i}\n`),
      "\nhello",
    ),
  "1,000 levels of attached messages": () =>
    join(HEAD, "Content-Type: message/rfc822\n\n".repeat(1000), "\nhello"),
  "a 10 MB line": () => typed("text/plain", "hello ", fill("a", 10 * MB)),
  "100,000 headers": () =>
    join(
      times(100_000, (i) => `X-${i}: v${i}\n`),
      HEAD,
      "\nhello",
    ),
  "endless different words": () =>
    typed(
      "text/plain",
      "hello ",
      times(300_000, (i) => `w${i} `),
    ),
  "endless links": () =>
    typed(
      "text/plain",
      "hello ",
      times(100_000, (i) => `http://h${i}.test/ `),
    ),
  "endless style rules": () =>
    typed(
      "text/html",
      `<style>.a{${"top:1;".repeat(500)}}</style>hello`,
      fill('<p class="a a a a a a a a a a">'),
    ),
};
const PIECES = [
  "<",
  "<a ",
  "<div>",
  "</b>",
  "<!--",
  '="',
  "<style>{",
  "&",
  "&#",
  "=",
  "= ",
  "\r",
  "\n",
  ">",
  " ",
  "(",
  '"\\',
  "a.",
  "a-",
  "a@",
  "- ",
  "=?a?q?",
  "\xe4\xb8\xad",
  "\xe0\xb8\x81",
  "\xcc\x81",
  "\xff",
  "\n--b",
  ";a*1=",
];
const PLACES = {
  text: (run) => typed("text/plain", run),
  HTML: (run) => typed("text/html", run),
  style: (run) => typed("text/html", "<p style='", run.subarray(0, MB), "'>"),
  multipart: (run) => typed(MIXED, run),
  base64: (run) => join(HEAD, "Content-Transfer-Encoding: base64\n\n", run),
  "quoted-printable": (run) => join(HEAD, "Content-Transfer-Encoding: quoted-printable\n\n", run),
  headers: (run) =>
    join(
      HEAD,
      ...["From", "To", "Received", "Content-Type", "Authentication-Results"].flatMap((name) => [
        `${name}: `,
        run.subarray(0, 100_000),
        "\n",
      ]),
    ),
};

async function report(name: string, raw: Uint8Array) {
  const { named } = await analysed(raw);
  const has = (kind, text) => named.some((token) => token.kind === kind && token.text === text);
  console.log(
    JSON.stringify({
      name,
      tokens: named.length,
      subject: has("subject", "extreme"),
      text: has("word", "hello"),
    }),
  );
}

if (process.argv[2] === "large") {
  for (const [name, make] of Object.entries(WITH_TEXT)) await report(name, make());
} else {
  await report("a 10 MB header", join(HEAD, "To: ", fill("a", 10 * MB)));
  for (const [place, make] of Object.entries(PLACES)) {
    for (const piece of PIECES)
      await report(`${JSON.stringify(piece)} in ${place}`, make(fill(piece, 2 * MB)));
  }
}
