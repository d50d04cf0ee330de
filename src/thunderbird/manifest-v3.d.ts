// What Manifest V3 has in Thunderbird 140, where the type package describes something older.
declare namespace messenger {
  namespace addressBooks.contacts {
    function query(queryInfo: { searchString: string; includeRemote: boolean }): Promise<{ vCard: string }[]>;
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
