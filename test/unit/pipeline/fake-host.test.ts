import { expect, test } from "vitest";
import { FakeMailHost } from "../../support/fake/mail-host";
import { FakeMailbox } from "../../support/fake/mailbox";
import { mailHostContract } from "../../support/mail-host-contract";

/** The contract waits in real time. */
const clock = {
  now: Date.now,
  sleep: async () => {},
  standStillFor: (work) => work,
  after(milliseconds, task) {
    const timer = setTimeout(task, milliseconds);
    return () => clearTimeout(timer);
  },
};

function open(letters) {
  const mailbox = new FakeMailbox(clock);
  const [inbox, junk] = ["me://INBOX", "me://Junk"];
  mailbox.addAccount("me", ["INBOX", "Junk"]);
  for (const { raw, read } of letters) mailbox.deliver(inbox, [raw], { read });
  mailbox.fetch(inbox);
  const fake = new FakeMailHost(mailbox);
  return { fake, mail: fake.forProcess(new AbortController().signal), inbox, junk };
}

mailHostContract(open);

test("the fake refuses and notes a call, a filter or a change that it does not know", async () => {
  const { fake, mail, inbox } = open([]);
  expect(() => mail.expunge()).toThrow("Not faked");
  await expect(mail.pagesIn(inbox, 10, { flagged: true }).next()).rejects.toThrow("Not faked");
  await expect(mail.act([{ message: { id: 1 }, change: { erase: true } }])).rejects.toThrow("Not faked");
  expect(fake.unfaked).toEqual(["expunge", "the filter flagged", "the change erase"]);
});
