// Holds the SpamAssassin figures of docs/accuracy.md.
import { beforeAll, expect, test } from "vitest";
import { figuresOf } from "../../../evaluate/figures";
import { firstMailboxes } from "../../../evaluate/first-mailboxes";
import { firstRun } from "../../../evaluate/first-runs";
import { JunkFilter } from "../../../evaluate/junk";
import { live } from "../../../evaluate/life";
import { spamAssassinStream } from "../../../evaluate/streams";
import { letter } from "../../../support/letters";
import { pdfOf, withPdf } from "../../../support/pdfs";

const JUNK_MESSAGES = 1896;
const mailboxes = firstMailboxes(spamAssassinStream());
let stream;

beforeAll(async () => {
  stream = await new JunkFilter().read(spamAssassinStream());
}, 180_000);

test("the stream is filtered well, and a high rating means junk from the start", () => {
  const outcomes = new JunkFilter().run(stream, "all");
  expect(outcomes).toHaveLength(6046);
  const figures = figuresOf(outcomes);
  expect(figures.rankingError).toBeLessThan(0.036);
  expect(figures.lost).toBeLessThanOrEqual(5);
  expect(figures.missed / JUNK_MESSAGES).toBeLessThan(0.065);
  expect(figures.unsureGood).toBeLessThanOrEqual(35);
  for (const some of [outcomes, outcomes.slice(0, 200)]) {
    const ratedJunk = some.filter(({ rating }) => rating >= 90);
    expect(ratedJunk.filter(({ label }) => label === "spam").length / ratedJunk.length).toBeGreaterThan(0.99);
  }
});

test("an ordinary invoice makes no junk of its covering note, and an offer in a PDF does", async () => {
  const filter = new JunkFilter();
  await filter.train(stream.slice(0, 1500));
  const invoice = `Invoice number 4F2A-0007 Date due December 3 Acme Hosting Inc. United States Bill to Sam Field
    Pay online Description Qty Unit price Amount Pro plan 1 $20.00 Subtotal $20.00 Amount due $20.00 USD Questions?
    Contact us at our website or call toll free 1-800-555-0100. Terms and conditions apply. All rights reserved.`;
  const offer = `Congratulations! You have been chosen to receive a free cash bonus. Get the lowest mortgage rates,
    guaranteed, with no obligation. Click here now to claim your money! To be removed from our list, reply with remove.`;
  const verdictsWith = async (pdf) => {
    const notes = ["Please find attached our invoice for December.", "See attached.", ""].map((body) => {
      const note = letter({ subject: "Invoice for December", from: "Kim Brook <kim@brook.example>", body });
      return { label: "ham", text: withPdf(note, pdfOf([pdf.replaceAll("\n", "")])) };
    });
    return (await filter.read(notes)).map((entry) => filter.rate(entry).verdict);
  };
  expect(await verdictsWith(invoice)).not.toContain("junk");
  expect(await verdictsWith(offer)).toEqual(["junk", "junk", "junk"]);
});

test("corrections alone teach nearly as well", () => {
  const figures = figuresOf(new JunkFilter().run(stream, "corrections"));
  expect(figures.rankingError).toBeLessThan(0.085);
  expect(figures.unsureGood).toBeLessThanOrEqual(65);
  expect(figures.lost).toBeLessThanOrEqual(4);
});

test("a user who never corrects still teaches Chaff, and does not make it reckless", async () => {
  const filter = new JunkFilter();
  await filter.train(stream.slice(0, 800));
  const taught = filter.lessons.all.length;
  const frozen = figuresOf(filter.run(stream.slice(800), "nothing"));
  const fates = ["keeps", "deletes", "keeps", "ignores"];
  // Half of the good mail is read and kept, and one junk message in twenty.
  const life = stream
    .slice(800)
    .map((entry, n) => ({ ...entry, fate: fates[(entry.label === "spam" && n % 20 > 0 ? n | 1 : n) % 4] }));
  const uncorrected = figuresOf(await live(filter, life));
  expect(uncorrected.lost).toBeLessThanOrEqual(frozen.lost + 3);
  expect(uncorrected.missed).toBeLessThan(frozen.missed * 1.25);
  expect(filter.lessons.all.length).toBeGreaterThan(taught + 1000);
});

test("more uncorrected good mail than the kept scores have room for does not stop the filtering", async () => {
  const [good, junk] = ["ham", "spam"].map((side) => stream.filter(({ label }) => label === side));
  const filter = new JunkFilter();
  await filter.train([...good.slice(0, 1500), ...junk.slice(0, 1000)]);
  const ignored = async (mail) =>
    figuresOf(
      await live(
        filter,
        mail.map((entry) => ({ ...entry, fate: "ignores" })),
      ),
    );
  expect((await ignored(good.slice(1500, 2900))).lost).toBeLessThanOrEqual(3);
  expect((await ignored(junk.slice(1000, 1100))).missed).toBeLessThanOrEqual(15);
});

test.each([
  ["little-junk", 24],
  ["little-good", 18],
  ["misfiled", 6],
  ["server-stamped", 5],
  ["new-route", 8],
  ["padded", 7],
])(
  "a first run on the %s mailbox misses at most %i in 100 of the new junk, as its self-test says",
  async (name, limit) => {
    const { lost, missedPercent, predictedPercent, canTell } = await firstRun(mailboxes[name]());
    expect(lost).toBeLessThanOrEqual(4);
    expect(missedPercent).toBeLessThanOrEqual(limit);
    expect(canTell).toBe(!name.startsWith("little"));
    if (canTell) expect(Math.abs(missedPercent - predictedPercent)).toBeLessThan(10);
  },
);
