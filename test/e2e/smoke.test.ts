// One pass through all of Chaff. CI also runs it on the oldest Thunderbird that the manifest claims.
import { expect, test } from "vitest";
import { fetchMail, select } from "../support/accounts";
import { goodLetter, junkLetter } from "../support/letters";
import { Page } from "../support/page";
import { drag } from "../support/user";
import { flaws, open, sees } from "./pages/pages";
import { Setting } from "./setting";

const chaff = Setting.forFile();

test("new mail is filtered, a rescue teaches, and the pages show it without an error", async () => {
  const { thunderbird, dovecot } = chaff;
  const account = await chaff.account("smoke");
  await chaff.filtered(account, [goodLetter("Minutes"), junkLetter("Jackpot")]);
  await expect.poll(() => dovecot.subjects("smoke")).toEqual(["Minutes"]);
  await expect.poll(() => chaff.subjectsIn(account.junk)).toEqual(["Jackpot"]);

  await drag(thunderbird, account.junk, ["Jackpot"], account.inbox);
  const taught = () => fetchMail(thunderbird, account.inbox).then(() => chaff.taught());
  await expect.poll(taught).toEqual({ good: 31, junk: 30 });

  await select(thunderbird, account.inbox, ["Minutes"]);
  const panel = await Page.panel(thunderbird);
  await sees(panel, chaff.words("finding_textGood"));
  await panel.close();
  const popup = await Page.popup(thunderbird);
  await sees(popup, chaff.words("today"));
  await popup.close();
  for (const route of ["overview", "training", "allow-list", "statistics", "data"])
    expect(await flaws(await open(thunderbird, route)), route).toEqual([]);
  await sees(await open(thunderbird, "history"), "Jackpot");
  expect(chaff.errors).toEqual([]);
});
