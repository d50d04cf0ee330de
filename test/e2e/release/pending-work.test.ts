import { afterAll, expect, test } from "vitest";
import { Dovecot } from "../../support/dovecot";
import { goodLetter, junkLetter } from "../../support/letters";
import { hasRelease, releasedAddOn, SECOND_RELEASE } from "../../support/released";
import { Thunderbird } from "../../support/thunderbird";
import { drag } from "../../support/user";
import { until } from "../../support/waiting";
import { imapAccount, lessonOn, makeUnreadable } from "../mail-flow/mail-flow-kit";
import { Setting } from "../setting";

const chaff = new Setting();
afterAll(() => Promise.all([chaff.thunderbird?.stop(), chaff.dovecot?.stop()]));

test.runIf(hasRelease(SECOND_RELEASE))("what version 1.1 had pending is done after the update", async () => {
  const released = releasedAddOn(SECOND_RELEASE);
  [chaff.dovecot, chaff.thunderbird] = await Promise.all([Dovecot.start(), Thunderbird.start()]);
  await chaff.thunderbird.install(released);
  await chaff.openWelcome();
  await chaff.train();
  const account = await imapAccount(chaff, "pending");
  await chaff.filtered(account, [goodLetter("Dragged")]);
  const mend = await makeUnreadable(chaff, /pending@.*Junk#/);
  await drag(chaff.thunderbird, account.inbox, ["Dragged"], account.junk);
  await expect.poll(async () => JSON.stringify(await chaff.stored("meta"))).toContain('"until"');
  await account.onServer("Junk").toEqual(["Dragged"]);
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(account, [junkLetter("Queued junk"), goodLetter("Queued letter")]);
  await expect.poll(() => chaff.stored("arrivals")).toHaveLength(2);

  await chaff.thunderbird.install();
  await until(() => chaff.openPage().then(() => chaff.stored("trails")), "the update");
  expect(await lessonOn(chaff, "Dragged")).toBeUndefined();
  await mend();
  await expect.poll(() => account.fetch("Junk").then(() => lessonOn(chaff, "Dragged"))).toBe("junk");
  await chaff.call("changeSettings", { paused: false });
  await account.onServer("Junk").toEqual(["Dragged", "Queued junk"]);
  await expect.poll(() => chaff.entry("Queued letter")).toMatchObject({ verdict: "good" });
  expect(chaff.errors).toEqual([]);
});
