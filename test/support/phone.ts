import { ImapFlow } from "imapflow";
import { PASSWORD } from "./dovecot";

/** Another mail program on the same account. Messages go by their subjects. */
export class Phone {
  #options;

  constructor(dovecot, user) {
    const auth = { user, pass: PASSWORD };
    this.#options = { host: "127.0.0.1", port: dovecot.imapPort, secure: false, auth, logger: false };
  }

  /** Sets and clears flags, such as `\Seen` or `$NotJunk`, and then moves the messages if `to` is given. */
  change(mailbox, subjects, { add = [], remove = [], to }) {
    return this.#onMessages(mailbox, subjects, async (client, uids) => {
      if (remove.length > 0) await client.messageFlagsRemove(uids, remove, { uid: true });
      if (add.length > 0) await client.messageFlagsAdd(uids, add, { uid: true });
      if (to && !(await client.messageMove(uids, to, { uid: true }))) throw new Error(`Not moved to ${to}`);
    });
  }

  move(mailbox, subjects, to) {
    return this.change(mailbox, subjects, { to });
  }

  copy(mailbox, subjects, to) {
    return this.#onMessages(mailbox, subjects, (client, uids) => client.messageCopy(uids, to, { uid: true }));
  }

  delete(mailbox, subjects) {
    return this.#onMessages(mailbox, subjects, (client, uids) => client.messageDelete(uids, { uid: true }));
  }

  renameFolder(mailbox, name) {
    return this.#connected(async (client) => {
      await client.mailboxRename(mailbox, name);
      await client.mailboxUnsubscribe(mailbox);
      await client.mailboxSubscribe(name);
    });
  }

  /** Leaves the subscription, as some programs do. */
  deleteFolder(mailbox) {
    return this.#connected((client) => client.mailboxDelete(mailbox));
  }

  #onMessages(mailbox, subjects, work) {
    return this.#connected(async (client) => {
      await client.mailboxOpen(mailbox);
      const all = await client.fetchAll("1:*", { envelope: true });
      const uids = all.filter(({ envelope }) => subjects.includes(envelope.subject)).map(({ uid }) => uid);
      if (uids.length < subjects.length) throw new Error(`${mailbox} lacks some of: ${subjects}`);
      await work(client, uids);
    });
  }

  async #connected(work) {
    const client = new ImapFlow(this.#options);
    await client.connect();
    try {
      await work(client);
    } finally {
      await client.logout();
    }
  }
}
