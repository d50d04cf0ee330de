// Accounts and folders in the real Thunderbird. Folders go by the ids that the add-on sees.
import { PASSWORD } from "./dovecot";
import { until } from "./waiting";

/** Adds an account on `dovecot`. Thunderbird's own junk filter is off unless `ownFilter` is set. */
export async function addAccount(
  thunderbird,
  dovecot,
  user,
  { type = "imap", ownFilter = false, port = dovecot[`${type}Port`], address = `${user}@home.test` } = {},
) {
  dovecot.createMailbox(user, "INBOX");
  const id = await thunderbird.run(
    (name, protocol, serverPort, password, filter, email) => {
      const server = MailServices.accounts.createIncomingServer(name, "127.0.0.1", protocol);
      Object.assign(server, { port: serverPort, password, socketType: 0, authMethod: 3, prettyName: name });
      server.setIntValue("spamLevel", filter ? 100 : 0);
      server.setBoolValue("using_subscription", false);
      server.setBoolValue("login_at_startup", false);
      // Mail then comes only when a test fetches it.
      server.setBoolValue("use_idle", false);
      server.setBoolValue("check_new_mail", false);
      const account = MailServices.accounts.createAccount();
      const identity = MailServices.accounts.createIdentity();
      identity.email = email;
      account.addIdentity(identity);
      account.incomingServer = server;
      return account.key;
    },
    user,
    type,
    port,
    PASSWORD,
    ownFilter,
    address,
  );
  const folder = (path) => `${id}://${path}`;
  const account = {
    id,
    user,
    folder,
    inbox: folder(type === "imap" ? "INBOX" : "Inbox"),
    junk: folder("Junk"),
  };
  if (type === "imap") await discoverFolders(thunderbird, account, ["Trash", "Sent", "Archives"]);
  if (ownFilter) await classifyOnArrival(thunderbird, account.inbox);
  return account;
}

/** Where a folder is kept for offline use, Thunderbird 140 puts off its junk filter and the filters after it. */
export function classifyOnArrival(thunderbird, folderId) {
  return thunderbird.run((id) => {
    if (isOldest && folderAt(id).server.type === "imap") folderAt(id).clearFlag(Ci.nsMsgFolderFlags.Offline);
  }, folderId);
}

export async function discoverFolders(thunderbird, account, names) {
  await thunderbird.run((id) => {
    const server = MailServices.accounts.getAccount(id).incomingServer;
    // Thunderbird 140 drops a new folder again unless it finds it on a new connection.
    if (isOldest) server.closeCachedConnections();
    server.performExpand(null);
  }, account.id);
  const known = (ids) => ids.every((id) => folderAt(id));
  await until(() => thunderbird.run(known, names.map(account.folder)), `the folders ${names}`);
}

/** Gets a folder's new mail from the server. */
export function fetchMail(thunderbird, folderId) {
  const fetched = (id, password) =>
    new Promise((resolve) => {
      const folder = folderAt(id);
      // A POP3 server may still be busy with the session before, and is then asked again.
      // On IMAP the listener hears of whatever ends first for the folder, such as the search for its subfolders.
      const isOver = (url, status) =>
        folder.server.type === "pop3" ? status === 0 : status !== 0 || url.spec.includes("/select%3E");
      const listener = {
        OnStartRunningUrl() {},
        OnStopRunningUrl: (url, status) => resolve(isOver(url, status)),
      };
      // The password is not saved, so a restart forgets it.
      folder.server.password = password;
      if (folder.server.type === "pop3")
        return MailServices.pop3.GetNewMail(null, listener, folder, folder.server);
      folder.QueryInterface(Ci.nsIMsgImapMailFolder).updateFolderWithListener(null, listener);
      // A folder has one such listener, and an update that Thunderbird starts itself takes its place.
      mainWindow.setTimeout(() => resolve(false), 2000);
    });
  return until(() => thunderbird.run(fetched, folderId, PASSWORD), `new mail in ${folderId}`);
}

/** Waits until Thunderbird holds a copy of each message in an IMAP folder. It makes them by itself, but not at once. */
export function keepOffline(thunderbird, folderId) {
  const isKept = (id) => {
    const folder = folderAt(id);
    if ([...folder.messages].every(({ flags }) => flags & Ci.nsMsgMessageFlags.Offline)) return true;
    return new Promise((resolve) =>
      folder.downloadAllForOffline({ OnStartRunningUrl() {}, OnStopRunningUrl: () => resolve(false) }, null),
    );
  };
  // The folder is busy while Thunderbird downloads it by itself.
  return until(() => thunderbird.run(isKept, folderId), `an offline copy of ${folderId}`);
}

/** Makes or extends a folder in Local Folders, or in `accountId`, and returns its id. Messages are Buffers or strings. */
export async function fillLocalFolder(thunderbird, name, messages, { accountId, read = true } = {}) {
  const texts = messages.map((message) => Buffer.from(message).toString("latin1"));
  let id;
  for (let start = 0; start === 0 || start < texts.length; start += 500) {
    id = await thunderbird.run(addToFolder, name, texts.slice(start, start + 500), accountId, read);
  }
  return id;
}

function addToFolder(name, texts, accountId, read) {
  const { accounts } = MailServices;
  const local = () => accounts.accounts.find((each) => each.incomingServer?.type === "none");
  const account = accountId ? accounts.getAccount(accountId) : (local() ?? accounts.createLocalMailAccount());
  const root = account.incomingServer.rootFolder.QueryInterface(Ci.nsIMsgLocalMailFolder);
  const existing = root.subFolders.find((each) => each.URI.endsWith(`/${encodeURIComponent(name)}`));
  const folder = (existing ?? root.createLocalSubfolder(name)).QueryInterface(Ci.nsIMsgLocalMailFolder);
  const flag = { Inbox: "Inbox", Junk: "Junk", Archives: "Archive" }[name];
  if (flag) folder.setFlag(Ci.nsMsgFolderFlags[flag]);
  const added = folder.addMessageBatch(texts);
  if (read) folder.markMessagesRead(added, true);
  return `${account.key}://${name}`;
}

/** A folder as Thunderbird sees it. */
export function messagesIn(thunderbird, folderId) {
  return thunderbird.run(
    (id) =>
      [...folderAt(id).messages].map((header) => ({
        subject: header.mime2DecodedSubject,
        read: header.isRead,
        junk: header.getStringProperty("junkscore") === "100",
        tags: header.getStringProperty("keywords").split(" ").filter(MailServices.tags.isValidKey),
      })),
    folderId,
  );
}

/** Shows the folder in the first tab and selects the messages with these subjects. */
export async function select(thunderbird, folderId, subjects) {
  const selectRows = (id, wanted) => {
    tabmail.switchToTab(0);
    const pane = tabmail.currentAbout3Pane;
    if (pane.gFolder !== folderAt(id))
      pane.restoreState({ folderURI: folderAt(id).URI, messagePaneVisible: true });
    const rows = messagesAt(id, wanted).map((header) => pane.gDBView.findIndexOfMsgHdr(header, true));
    if (rows.length < wanted.length || rows.includes(0xffffffff)) return false;
    if (String(pane.threadTree.selectedIndices) !== String(rows.sort((a, b) => a - b))) {
      pane.threadTree.selectedIndices = rows;
    }
    const shown = tabmail.currentAboutMessage?.gMessage;
    return rows.length !== 1 || (shown?.folder === folderAt(id) && shown.mime2DecodedSubject === wanted[0]);
  };
  await until(() => thunderbird.run(selectRows, folderId, subjects), `${subjects} to be selected`);
  await selectionListed(thunderbird);
}

/**
 * Thunderbird lists a selection for the add-on in a timer, once the add-on is awake. A test's next step can come
 * before that, as no person's does, and a message that has been moved by then is left out. Timers keep their order.
 */
function selectionListed(thunderbird) {
  return thunderbird.run(async () => {
    const { setTimeout } = ChromeUtils.importESModule("resource://gre/modules/Timer.sys.mjs");
    if (addOn?.backgroundState === "starting") await addOn.wakeupBackground();
    await new Promise((resolve) => setTimeout(resolve));
  });
}
