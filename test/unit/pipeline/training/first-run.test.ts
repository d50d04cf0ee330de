import { describe, expect, test } from "vitest";
import { FIRST_RUN_LIMITS } from "../../../../src/engine/training/choice";
import { FakeChaff } from "../../../support/fake/chaff";
import { goodLetter, junkLetter, many } from "../../../support/letters";
import { training } from "../../../support/training";

const chaff = FakeChaff.forEachTest({ trained: false });

test("the test on the user's mail lists only a part of a large inbox", async () => {
  const [chosen, all, hour] = [FIRST_RUN_LIMITS.good, 3 * FIRST_RUN_LIMITS.good, 3_600_000];
  const account = await chaff.account();
  // The last three months are empty.
  const dateOf = (n) => new Date(Date.now() - (all - n + 2200) * hour);
  const inbox = many(all, (n) =>
    goodLetter(`Notes ${n}`, { date: dateOf(n), from: `desk${n % 200}@office.test` }),
  );
  chaff.crash();
  await account.receive(inbox, { read: true });
  account.deliver(
    many(60, (n) => junkLetter(`Prize ${n}`)),
    { folder: "Junk" },
  );
  await chaff.start();

  const { costs } = chaff.host;
  Object.assign(costs, { listed: 0, read: 0 });
  await chaff.ask("trial", training([account.inbox], [account.junk]));
  // Reading starts when the listing is over.
  await chaff.clock.passUntil(() => costs.read > 0, hour);
  await chaff.ask("cancelJob");
  expect(await chaff.jobEnd()).toMatchObject({ state: "cancelled" });
  expect(costs.listed).toBeGreaterThan(chosen);
  expect(costs.listed).toBeLessThan(2 * chosen);
});

describe("an archive that holds the inbox's and the sent mail too", () => {
  async function gmail() {
    const own = "gmail@home.test";
    const read = many(20, (n) => goodLetter(`Read ${n}`));
    const unread = many(5, (n) => junkLetter(`Unread ${n}`));
    const archived = many(7, (n) => goodLetter(`Archived ${n}`));
    const sent = [
      ...many(4, (n) => goodLetter(`Sent ${n}`, { from: `Me <${own}>`, to: "friend@away.test" })),
      goodLetter("Sent under another name", { from: "alias@work.test", to: "friend@away.test" }),
    ];
    const note = goodLetter("Note to myself", { from: own, to: own });
    const junk = [...many(9, (n) => junkLetter(`Offer ${n}`)), junkLetter("Forged", { from: own, to: own })];
    await chaff.call("changeSettings", { paused: true });
    const account = await chaff.account("gmail");
    account.deliver([...read, note], { read: true });
    account.deliver(unread);
    account.deliver([...read, ...archived, ...sent, note], { folder: "Archives", read: true });
    account.deliver([...unread, goodLetter("Archived by a rule")], { folder: "Archives" });
    account.deliver([...sent, note], { folder: "Sent", read: true });
    account.deliver(junk, { folder: "Junk" });
    // Nobody has opened Sent yet.
    await account.fetch("INBOX", "Archives");
    return account;
  }

  test("gives each good message once, and neither unread nor sent mail", async () => {
    const { inbox, junk } = await gmail();
    const request = training(["gmail://Archives", inbox], [junk], {
      recentOnly: true,
      skipUnreadInbox: true,
    });
    const { result, failure } = await chaff.job("train", request);
    expect([failure, chaff.taught]).toEqual([null, { good: 28, junk: 10 }]);
    expect(result).toMatchObject({ read: 38, misfiled: 0, rest: { messages: 0 } });
  });

  test("leaves the inbox's unread mail out of all training, even where the inbox is not chosen", async () => {
    await (await gmail()).fetch("Sent");
    await chaff.job("train", training(["gmail://Archives"], [], { skipUnreadInbox: true }));
    expect(chaff.taught).toEqual({ good: 27, junk: 0 });
  });
});
