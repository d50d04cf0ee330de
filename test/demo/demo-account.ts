import { fillLocalFolder } from "../support/accounts";
import { ADDRESS, sampleMail } from "./sample-mail";

/** Its server is never asked for mail. */
function addPopAccount(thunderbird, ownAddress) {
  return thunderbird.run((address) => {
    const { accounts } = MailServices;
    const server = accounts.createIncomingServer(...address.split("@"), "pop3");
    Object.assign(server, { prettyName: address, loginAtStartUp: false, doBiff: false });
    const account = accounts.createAccount();
    account.addIdentity(Object.assign(accounts.createIdentity(), { email: address }));
    account.incomingServer = server;
    accounts.defaultAccount ??= account;
    return account.key;
  }, ownAddress);
}

/** Adds an account full of sample mail, and a bare one without a junk folder. Returns the first's folders' ids by name. */
export async function addDemoAccount(thunderbird) {
  const accountId = await addPopAccount(thunderbird, ADDRESS);
  const secondId = await addPopAccount(thunderbird, "you@club.example");

  const { sorted, unread } = sampleMail();
  const folders: Record<string, string> = { secondInbox: `${secondId}://Inbox` };
  for (const [name, messages] of Object.entries(sorted)) {
    folders[name] = await fillLocalFolder(thunderbird, name, messages, { accountId });
  }
  await fillLocalFolder(thunderbird, "Inbox", unread, { accountId, read: false });
  return folders;
}
