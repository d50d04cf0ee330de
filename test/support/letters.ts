// Small made-up messages whose words make them plainly good, plainly junk, or neither.

export const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";

export const WORDS = {
  good: "meeting agenda minutes project review schedule draft report budget quarter team lunch notes plan design release thanks tomorrow question office",
  junk: "winner prize casino jackpot pills cheap discount lottery claim urgent million bitcoin bonus guaranteed offer unsubscribe miracle loan credit viagra",
};

let written = 0;
let stamps = 0;

/** A message with headers of its own, dated now. `headers` are extra lines, which stand first. */
export function letter({
  subject,
  body = "Hello.",
  from = "sender@somewhere.test",
  to = "me@home.test",
  id,
  date = new Date(),
  headers = [],
}) {
  written++;
  return [
    ...headers,
    `From: ${from}`,
    `To: ${to}`,
    `Subject: ${subject}`,
    `Date: ${date.toUTCString()}`,
    `Message-ID: <${id ?? `${written}@letters.test`}>`,
    "Content-Type: text/plain; charset=utf-8",
    "",
    body,
    "",
  ].join("\r\n");
}

/** `count` words of a vocabulary, in an order that the seed fixes. */
export function prose(vocabulary, seed, count = 60) {
  const words = vocabulary.split(" ");
  let state = seed * 7919 + 1;
  return Array.from({ length: count }, () => {
    state = (state * 48271) % 2147483647;
    return words[state % words.length];
  }).join(" ");
}

export function goodLetter(subject, options = {}) {
  return letter({
    subject,
    from: `desk${written % 7}@office.test`,
    body: prose(WORDS.good, written),
    ...options,
  });
}

export function junkLetter(subject, options = {}) {
  return letter({
    subject,
    from: `promo${written}@deals.test`,
    body: prose(WORDS.junk, written),
    ...options,
  });
}

export function many(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** A message of words that Chaff has never met, and thresholds between which such a message surely falls. */
export const UNSURE = {
  settings: { unsureThreshold: 2, junkThreshold: 99 },
  letter: (subject) =>
    letter({ subject, body: prose("heron marsh reed otter willow dusk ferry lantern", subject.length) }),
};

/** A server's stamp, which differs for each delivery. */
export function received(date = new Date()) {
  return `Received: from mx.test by imap.home.test id ${++stamps};\r\n ${date.toUTCString()}`;
}

export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);
