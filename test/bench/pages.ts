// The time of each call that a page makes, and of each page's first screen. A small and a large profile run side by
// side and take turns, so that other work on the machine slows both alike.
import { setTimeout } from "node:timers/promises";
import { schemas } from "../../src/background/calls/schemas";
import { fetchMail } from "../support/accounts";
import { corpus } from "../support/corpus";
import { Dovecot } from "../support/dovecot";
import { many } from "../support/letters";
import { Page } from "../support/page";
import { Thunderbird } from "../support/thunderbird";
import { until } from "../support/waiting";
import { fillAccount, getStarted } from "./large-mailbox";
import { median, rounded } from "./measures";
import { makeCalls } from "./page-calls";

const PROFILES = {
  small: { messages: 500, history: 500, listed: 50, days: 7 },
  large: { messages: 20_000, history: 50_000, listed: 5000, days: 365 },
};
const ARRIVALS = 100;
const PATIENCE_MS = 300_000;

/** By route, what comes last of the first screen. */
const SCREENS = {
  overview: "main:has(.activity):has([role=option] .clip)",
  history: "[role=option] .clip",
  "history?show=junk": "[role=option] .clip",
  "history?show=waiting": "[role=option] .clip",
  training: ".chosen .clip",
  "allow-list": "[role=option] .clip",
  statistics: ".chart",
  settings: "main[data-page] input",
};

export async function measurePages(preferences, rounds) {
  const dovecot = await Dovecot.start();
  const profiles = [];
  try {
    for (const [name, size] of Object.entries(PROFILES)) {
      const thunderbird = await Thunderbird.start({ preferences });
      const profile = { name, thunderbird, calls: {}, screens: {} };
      profiles.push(profile);
      Object.assign(profile, await fillProfile(thunderbird, dovecot, name, size));
    }
    for (let round = 0; round < rounds; round++) {
      for (const [route, selector] of Object.entries(SCREENS))
        for (const { page, screens } of profiles)
          screens[route] = [...(screens[route] ?? []), await timeFirstScreen(page, route, selector)];
      for (const { page, calls, account } of profiles) {
        // An open page would answer each change with calls of its own.
        await page.run(() => location.assign("#rules"));
        for (const [name, time] of await page.run(makeCalls, account))
          calls[name] = [...(calls[name] ?? []), time];
      }
    }
    const [small, large] = profiles;
    const timed = Object.keys(small.calls).map((name) => name.split(" ")[0]);
    return {
      firstRun: { small: small.firstRun, large: large.firstRun },
      firstScreenMs: compared(small.screens, large.screens),
      callMs: compared(small.calls, large.calls),
      notTimed: Object.keys(schemas)
        .filter((name) => !timed.includes(name))
        .join(" "),
    };
  } finally {
    await Promise.all([...profiles.map(({ thunderbird }) => thunderbird.stop()), dovecot.stop()]);
  }
}

/** The slowest first. */
function compared(small, large) {
  const rows = Object.keys(small).map((name) => [name, median(small[name]), median(large[name])]);
  return Object.fromEntries(
    rows
      .sort((a, b) => b[2] - a[2])
      .map(([name, ...times]) => [name, { small: rounded(times[0]), large: rounded(times[1]) }]),
  );
}

async function fillProfile(thunderbird, dovecot, user, { messages, history, listed, days }) {
  const account = await fillAccount(thunderbird, dovecot, user, messages);
  const { firstRun } = await getStarted(thunderbird);
  const page = await Page.options(thunderbird, "rules");
  dovecot.deliver(
    user,
    corpus(6000 - ARRIVALS, 6000).map(({ raw }) =>
      Buffer.from(
        raw.toString("latin1").replace(/^Date:.*/im, `Date: ${new Date().toUTCString()}`),
        "latin1",
      ),
    ),
  );
  await fetchMail(thunderbird, account.inbox);
  const rows = async () =>
    (await page.call("history", { show: "all", search: "", offset: 0, limit: 1 })).total;
  await until(async () => (await rows()) >= ARRIVALS, "the verdicts", PATIENCE_MS);
  await page.call("addToList", {
    list: "allow",
    input: many(listed, (n) => `friend${n}@host${n % 97}.test`).join("\n"),
  });
  await page.run(fillPast, history - ARRIVALS, days);
  // The marks on the junk that was moved are set by then.
  await setTimeout(5000);
  return { page, firstRun, account: { id: account.id, inbox: account.inbox } };
}

/** Runs in the page. The history gets copies of its real rows, of which one in 200 waits for an answer. */
async function fillPast(count, days) {
  const DAY = 86_400_000;
  const resultOf = (request) =>
    new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
  const database = await resultOf(indexedDB.open("chaff"));
  const real = await resultOf(database.transaction("history").objectStore("history").getAll());
  const transaction = database.transaction(["history", "tallies"], "readwrite");
  const letter = () => String.fromCharCode(48 + Math.floor(Math.random() * 64));
  for (let n = 0; n < count; n++) {
    const { id: _, certainty: __, ...row } = real[n % real.length];
    const verdict = n % 25 === 0 ? "unsure" : n % 3 === 0 ? "junk" : "good";
    const waits = n % 200 === 0;
    const time = Date.now() - ((count - n) / count) * Math.min(days, 89) * DAY;
    transaction.objectStore("history").add({
      ...row,
      ...{ time, verdict, reason: { kind: "model" }, subject: `${row.subject} ${n}`, identity: `old${n}` },
      ...{ taught: verdict === "unsure" && !waits ? "good" : null, ownTags: [], deeds: [] },
      place: { ...row.place, id: 1e9 + n, fingerprint: n, headerMessageId: `${n}@old.test` },
      views: waits ? [verdict, "waiting"] : [verdict],
      ...(waits && { sketch: Array.from({ length: 48 }, letter).join("") }),
      ...(verdict === "junk" && { certainty: 90 + (n % 11) - time / 1e13 }),
    });
  }
  for (let day = 1; day < days; day++) {
    const date = new Date(Date.now() - day * DAY).toISOString().slice(0, 10);
    transaction.objectStore("tallies").put({ good: 60, junk: 30, unsure: 4 }, `day ${date}`);
  }
  await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  database.close();
}

/** From the start of loading the page anew until `selector` is in it. */
async function timeFirstScreen(page, route, selector) {
  const before = await page.run((hash) => {
    history.replaceState(null, "", `#${hash}`);
    setTimeout(() => location.reload());
    return performance.timeOrigin;
  }, route);
  const shown = async (query, oldOrigin) => {
    if (performance.timeOrigin === oldOrigin) return false;
    while (!document.querySelector(query) && performance.now() < 30_000)
      await new Promise((resolve) => setTimeout(resolve, 5));
    return document.querySelector(query) && performance.now();
  };
  const time = await until(() => page.run(shown, selector, before), `the page ${route}`);
  await setTimeout(300);
  return time;
}
