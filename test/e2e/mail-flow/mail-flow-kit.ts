// What the tests of the mail flow share: an account with a phone on it, and ways to look at the outcome.
import { expect } from "vitest";
import { discoverFolders, fetchMail } from "../../support/accounts";
import { goodLetter } from "../../support/letters";
import { Phone } from "../../support/phone";
import { until } from "../../support/waiting";

let markers = 0;

export async function imapAccount(chaff, user, mailboxes = [], options = {}) {
  for (const mailbox of mailboxes) chaff.dovecot.createMailbox(user, mailbox);
  const account = await chaff.account(user, options);
  await discoverFolders(chaff.thunderbird, account, ["Junk", ...mailboxes]);
  await chaff.watching(account.junk);
  return {
    ...account,
    phone: new Phone(chaff.dovecot, user),
    onServer: (mailbox) => expect.poll(() => chaff.dovecot.subjects(user, mailbox)),
    async fetch(...names) {
      for (const name of names) await fetchMail(chaff.thunderbird, account.folder(name));
    },
  };
}

export function watch(chaff, account, watchedFolderIds, more = {}) {
  const own = { enabled: true, watchedFolderIds, junkFolderId: null, unsureFolderId: null, ...more };
  return chaff
    .call("settings")
    .then(({ accounts }) => chaff.call("changeSettings", { accounts: { ...accounts, [account.id]: own } }))
    .then(() => Promise.all(watchedFolderIds.map((id) => chaff.watching(id))));
}

/** "junk", "good" or undefined. */
export async function lessonOn(chaff, subject) {
  const identity = (await chaff.entry(subject))?.identity;
  const lesson = (await chaff.stored("lessons")).find(
    (each) => each.identity === identity && each.model === "junk",
  );
  return ["good", "junk"][lesson?.category];
}

/** Waits until Chaff has caught up with what Thunderbird shows in these folders, and has nothing left to do. */
export function caughtUp(chaff, ...folderIds) {
  return until(async () => {
    const totals = await chaff.thunderbird.run(
      (ids) => ids.map((id) => folderAt(id).getTotalMessages(false)),
      folderIds,
    );
    const tracked = await chaff.stored("folders");
    const isInStep = (id, index) => {
      const { known, missing, needsSurvey } = tracked.find(({ folderId }) => folderId === id);
      return known === totals[index] && missing === undefined && !needsSurvey;
    };
    if (!folderIds.every(isInStep) || (await chaff.stored("arrivals")).length > 0) return false;
    return !(await chaff.stored("trails")).some(({ suspicion }) => suspicion?.state === "new");
  }, "Chaff to catch up");
}

/** Events are handled in order, so once a later message has its verdict, the earlier ones have had their turn. */
export async function afterEvents(chaff, account) {
  await chaff.filtered(account, [goodLetter(`Marker ${++markers}`)]);
}

/** No message whose address matches can be read, until the function that this returns is called. */
export async function makeUnreadable(chaff, pattern) {
  await chaff.thunderbird.run((source) => {
    const { prototype } = ChromeUtils.importESModule(
      "resource:///modules/ExtensionMessages.sys.mjs",
    ).MsgHdrProcessor;
    const { getOriginalMessage } = prototype;
    prototype.getOriginalMessage = function () {
      return new RegExp(source).test(this.msgUri)
        ? Promise.reject(new Error("Not yet"))
        : getOriginalMessage.call(this);
    };
    mainWindow.mendReading = () => void Object.assign(prototype, { getOriginalMessage });
  }, pattern.source);
  return () => chaff.thunderbird.run(() => mainWindow.mendReading());
}
