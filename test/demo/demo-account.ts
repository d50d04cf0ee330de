import { fillLocalFolder } from "../support/accounts";
import { ADDRESS, sampleMail } from "./sample-mail";

/** Adds an account full of sample mail, whose server is never asked for more. Returns its folders' ids by name. */
export async function addDemoAccount(thunderbird) {
  const accountId = await thunderbird.run((address) => {
    const { accounts } = MailServices;
    const server = accounts.createIncomingServer("you", "home.example", "pop3");
    Object.assign(server, { prettyName: address, loginAtStartUp: false, doBiff: false });
    const account = accounts.createAccount();
    account.addIdentity(Object.assign(accounts.createIdentity(), { email: address }));
    account.incomingServer = server;
    accounts.defaultAccount = account;
    return account.key;
  }, ADDRESS);

  const { sorted, unread } = sampleMail();
  const folders: Record<string, string> = {};
  for (const [name, messages] of Object.entries(sorted)) {
    folders[name] = await fillLocalFolder(thunderbird, name, messages, { accountId });
  }
  await fillLocalFolder(thunderbird, "Inbox", unread, { accountId, read: false });
  return folders;
}
