// One user, who clicks Get started and then never corrects Chaff.
import { expect, test } from "vitest";
import { discoverFolders, fetchMail, select } from "../../support/accounts";
import { standInBrowser } from "../../support/browser";
import { goodLetter, junkLetter, letter, many } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { switchAddOn } from "../../support/user";
import { until } from "../../support/waiting";
import { flaws, open, sees } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile({ trained: false });
const bar = () => new MessageBar(chaff.thunderbird);
const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);
const passing = (from) => ({
  from,
  headers: [`Authentication-Results: mx.home.test; dmarc=pass header.from=${/@([^>]+)/.exec(from)[1]}`],
});
const ANNA = "Anna Lindqvist <anna@lindqvist.test>";
let account;

function putInDatabase(table, rows) {
  return chaff.page.run(
    async (name, entries) => {
      const database = await new Promise((resolve) => {
        indexedDB.open("chaff").onsuccess = ({ target }) => resolve(target.result);
      });
      const writing = database.transaction(name, "readwrite");
      for (const [key, value] of entries) writing.objectStore(name).put(value, key);
      await new Promise((resolve) => writing.addEventListener("complete", resolve));
      database.close();
    },
    table,
    rows,
  );
}

test("one click on Get started tells a correspondent from an impostor, and spares a stranger", async () => {
  const { dovecot } = chaff;
  dovecot.deliver(
    "me",
    many(40, (n) => goodLetter(`Notes ${n}`, { date: daysAgo(40) })),
    { read: true },
  );
  dovecot.deliver(
    "me",
    many(40, (n) => junkLetter(`Prize ${n}`, { date: daysAgo(40) })),
    { mailbox: "Junk" },
  );
  const question = letter({ subject: "The boat", from: "me@home.test", to: ANNA, id: "boat@home.test" });
  dovecot.deliver("me", [question], { mailbox: "Sent", read: true });
  account = await chaff.account("me");
  await discoverFolders(chaff.thunderbird, account, ["Junk"]);
  await fetchMail(chaff.thunderbird, account.inbox);
  const page = await open(chaff.thunderbird, "welcome");
  await page.click("[data-action=train]");
  await expect.poll(async () => (await chaff.call("status")).job?.state).toBe("done");

  const { from, headers } = passing(ANNA);
  const link = '<p><a href="https://lindqvist.test@login.harbour-pay.test/now">Sign in</a> ';
  const [reply, impostor, stranger] = await chaff.filtered(account, [
    letter({
      subject: "About the boat",
      from,
      headers: [...headers, "In-Reply-To: <boat@home.test>"],
      body: "The offer is cheap. Claim the mooring!",
    }),
    goodLetter("Our minutes", passing("Anna Lindqvist <anna@harbour-pay.test>"))
      .replace("text/plain", "text/html")
      .replace("\r\n\r\n", `\r\n\r\n${link}`),
    letter({
      subject: "Your bicycle",
      ...passing("Olle Berg <olle@bergcykel.test>"),
      body: "It is mended, and you can fetch it on Friday.",
    }),
  ]);
  expect(reply).toMatchObject({ verdict: "good", deeds: [], warnings: [] });
  expect(reply.findings[0]).toMatchObject({ name: "reply", leads: true });
  expect(impostor.warnings).toEqual([
    { kind: "name", known: "anna@lindqvist.test", actual: "anna@harbour-pay.test" },
  ]);
  expect(stranger.warnings).toEqual([]);
  expect(dovecot.subjects("me")).toEqual(expect.arrayContaining(["About the boat", "Your bicycle"]));
});

test("the bar names both addresses, holds the first click on a link, and takes the user's word", async () => {
  await select(chaff.thunderbird, account.inbox, ["Our minutes"]);
  await expect
    .poll(() => bar().text())
    .toMatch(
      "You know this name from anna@lindqvist.test. This came from anna@harbour-pay.test. Same person",
    );
  await chaff.thunderbird.screenshot("artifacts/screenshots/warning.png");

  const opened = await standInBrowser(chaff.thunderbird);
  // A bar that has grown covers the link until the next frame.
  const clickIfFree = ({ window: { document }, mouse }) => {
    const link = document.querySelector("body a");
    const { x, y } = link.getBoundingClientRect();
    if (document.elementFromPoint(x + 5, y + 5) !== link) return false;
    for (const type of ["mousemove", "mousedown", "mouseup"]) mouse(type, x + 5, y + 5);
    return true;
  };
  const clickLink = () => until(() => bar().run(clickIfFree), "the link");
  await clickLink();
  await expect.poll(() => bar().text()).toMatch("This link leads to https://login.harbour-pay.test/now");
  await chaff.thunderbird.screenshot("artifacts/screenshots/held-link.png");
  expect(await opened()).toEqual([]);
  await clickLink();
  await expect.poll(opened).toEqual(["https://lindqvist.test@login.harbour-pay.test/now"]);

  await bar().click("good");
  await expect.poll(() => chaff.entry("Our minutes")).toMatchObject({ taught: "good" });
  await chaff.call("removeFromList", { list: "allow", patterns: ["anna@harbour-pay.test"] });
  const [next] = await chaff.filtered(account, [
    goodLetter("More minutes", passing("Anna Lindqvist <anna@harbour-pay.test>")),
  ]);
  expect(next).toMatchObject({ verdict: "good", warnings: [], reason: { kind: "model" } });
});

test("a junk folder that nobody opens is fetched once a day", async () => {
  const taught = await chaff.taught();
  chaff.dovecot.deliver("me", [junkLetter("Never fetched", { date: daysAgo(3) })], { mailbox: "Junk" });
  await putInDatabase("meta", [["trainedAt", daysAgo(30).getTime()]]);
  await chaff.page.close();
  await switchAddOn(chaff.thunderbird, false);
  await switchAddOn(chaff.thunderbird, true);
  await chaff.openPage();
  await expect.poll(() => chaff.taught()).toEqual({ ...taught, junk: taught.junk + 1 });
});

test("the overview shows the weekly trend, and says when Chaff catches far less than it did", async () => {
  const day = (n) => [
    `day ${daysAgo(n).toLocaleDateString("sv")}`,
    n < 7 ? { good: 38, unsure: 3, junk: 1 } : { good: 28, unsure: 2, junk: 10, missed: n % 2 },
  ];
  await putInDatabase("tallies", many(60, day));
  const page = await open(chaff.thunderbird, "overview");
  await chaff.call("changeSettings", { junkThreshold: 91 });
  await sees(
    page,
    /catches far less than it did\s+Last week it was 2% of your mail, and 25% before/,
    ".health",
  );
  await sees(page, "needed an answer, by week");
  expect(await flaws(page)).toEqual([]);
  await page.screenshot("artifacts/screenshots/decline.png", { whole: true });
  await page.click(".health [data-action=retrain]");
  await expect.poll(async () => (await chaff.call("status")).decline).toBeNull();
  expect(chaff.errors).toEqual([]);
});
