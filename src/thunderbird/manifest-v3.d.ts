// What Manifest V3 has in Thunderbird 140, where the type package describes something older.
declare namespace messenger {
  namespace addressBooks.contacts {
    function list(addressBookId: string): Promise<{ vCard: string }[]>;
    const onCreated: WebExtEvent<() => void>;
    const onUpdated: WebExtEvent<() => void>;
    const onDeleted: WebExtEvent<() => void>;
  }
  namespace menus {
    interface OnClickData {
      selectedFolders?: folders.MailFolder[];
    }
  }
  namespace messageDisplay {
    function getDisplayedMessages(): Promise<messages.MessageList>;
  }
}
