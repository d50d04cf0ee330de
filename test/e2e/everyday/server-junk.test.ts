import { expect, test } from "vitest";
import { fetchMail, select } from "../../support/accounts";
import { goodLetter, junkLetter } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { Phone } from "../../support/phone";
import { grant } from "../../support/user";
import { open, texts } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile();
const LIST = "[data-waiting=maybe-not-junk]";

const dated = (letter, time = Date.now()) =>
  letter.replace(/^Date: .*/m, `Date: ${new Date(time).toUTCString()}`);
const listed = async (search = "") =>
  (await chaff.call("queue", { kinds: ["maybe-not-junk"], search, offset: 0, limit: 100 })).rows
    .map(({ subject }) => subject)
    .sort();
const checked = (result) => ({
  from: "friend@good.test",
  headers: [
    `Authentication-Results: mx.home.test; dmarc=${result} header.from=good.test`,
    "Received: from out.test (out.test [192.0.2.7]) by mx.home.test with ESMTPS",
  ],
});

let account;

async function serverJunks(letters, options) {
  chaff.dovecot.deliver(
    account.user,
    letters.map((each) => dated(each)),
    { mailbox: "Junk", ...options },
  );
  await fetchMail(chaff.thunderbird, account.junk);
}

test("good mail, allowed senders and contacts in the junk folder are listed, and nothing moves", async () => {
  account = await chaff.account("server");
  await chaff.call("addToList", { list: "allow", input: "friend@good.test" });
  await grant(chaff.thunderbird, "addressBooks");
  await chaff.thunderbird.run(() => {
    const card = Cc["@mozilla.org/addressbook/cardproperty;1"].createInstance(Ci.nsIAbCard);
    card.primaryEmail = "aunt@family.test";
    MailServices.ab.getDirectory("jsaddrbook://abook.sqlite").addCard(card);
  });
  await serverJunks([
    junkLetter("Plain junk"),
    junkLetter("Forged", checked("fail")),
    goodLetter("Looks <b>good</b>"),
    junkLetter("Allowed", checked("pass")),
    junkLetter("Contact", { from: "aunt@family.test" }),
  ]);
  await expect.poll(listed).toEqual(["Allowed", "Contact", "Looks <b>good</b>"]);
  expect(chaff.dovecot.subjects(account.user, "Junk")).toHaveLength(5);
  expect(await chaff.taught()).toEqual({ good: 30, junk: 30 });

  await select(chaff.thunderbird, account.junk, ["Allowed"]);
  await expect
    .poll(() => new MessageBar(chaff.thunderbird).text())
    .toMatch(/^Maybe not junk\. friend@good\.test is on your allow-list\./);
});

test("one click rescues and teaches, Undo lists it again, and one click dismisses for good", async () => {
  await select(chaff.thunderbird, account.inbox, []);
  const page = await open(chaff.thunderbird, "overview");
  const press = async (subject, action) => {
    await expect.poll(() => texts(page, `${LIST} .subject`)).toContain(subject);
    const place = (await texts(page, `${LIST} .subject`)).indexOf(subject) + 1;
    await page.click(`${LIST}:nth-child(${place}) [data-action=${action}]`);
    await expect.poll(() => texts(page, `${LIST} .subject`)).not.toContain(subject);
  };
  await press("Looks <b>good</b>", "good");
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual(["Looks <b>good</b>"]);
  expect(await chaff.taught()).toEqual({ good: 31, junk: 30 });

  await page.click("[data-action=undo]");
  await expect.poll(() => chaff.subjectsIn(account.junk)).toHaveLength(5);
  await press("Looks <b>good</b>", "dismiss");
  expect(await chaff.taught()).toEqual({ good: 30, junk: 30 });

  // What leaves the folder by other means leaves the list.
  await new Phone(chaff.dovecot, account.user).delete("Junk", ["Contact"]);
  await serverJunks([goodLetter("Later")]);
  await expect.poll(listed).toEqual(["Allowed", "Later"]);
});
