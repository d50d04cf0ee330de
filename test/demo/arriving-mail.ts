// Plays the mail server for the demo account.
import { setTimeout } from "node:timers/promises";
import { fillLocalFolder } from "../support/accounts";
import { Page } from "../support/page";
import { sampleMail } from "./sample-mail";
import { ALLOWED_SENDERS } from "./sample-texts";

const TRICKLE_MS = 30_000;

/** Waits until Chaff is trained, and then delivers a morning's mail, some of it to the junk folder. */
export async function deliverSamples(thunderbird, folders) {
  const page = new Page(thunderbird, "ui/options/options.html");
  while (!(await isTrained(page))) await setTimeout(1000);
  await page.call("addToList", { list: "allow", input: ALLOWED_SENDERS.join("\n") });
  for (const [name, messages] of Object.entries(sampleMail().arriving)) {
    await deliver(thunderbird, folders, name, messages);
  }
  await deliver(thunderbird, { Inbox: folders.secondInbox }, "Inbox", sampleMail().second);
  await deliver(thunderbird, folders, "Inbox", sampleMail().readOnPhone, true);
}

export async function trickleGoodMail(thunderbird, folders) {
  for (let index = 0; ; index++) {
    // The timer must not keep the demo alive once Thunderbird is closed.
    await setTimeout(TRICKLE_MS, null, { ref: false });
    const message = sampleMail().trickle[index];
    if (!message) return;
    await deliver(thunderbird, folders, "Inbox", [message]);
  }
}

function deliver(thunderbird, folders, name, messages, read = false) {
  return fillLocalFolder(thunderbird, name, messages, {
    accountId: folders[name].split(":")[0],
    read,
  });
}

async function isTrained(page) {
  try {
    const { needed, job } = await page.call("status");
    return needed.good + needed.junk === 0 && job?.state !== "running";
  } catch (error) {
    // Any other error only means that Chaff's tab is not open just now.
    if (/closed the connection/.test(error.message)) throw error;
    return false;
  }
}
