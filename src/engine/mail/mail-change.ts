import type { MailChange, Message } from "./message-ref";
import { JUNK_TAG } from "./own-tags";

export function isEmpty({ junk, read, addTags = [], removeTags = [], moveTo }: MailChange): boolean {
  return junk === undefined && read === undefined && !moveTo && addTags.length + removeTags.length === 0;
}

/** Those of the wished marks that the message does not have yet. */
export function remainingChange(
  message: Message,
  { junk, read, addTags = [], removeTags = [] }: MailChange,
): MailChange {
  return {
    ...(junk === !message.junk && { junk }),
    ...(read === !message.read && { read }),
    addTags: addTags.filter((tag) => !message.tags.includes(tag)),
    removeTags: removeTags.filter((tag) => message.tags.includes(tag)),
  };
}

/** The change that takes `change` back. */
export function reverseOf(message: Message, change: MailChange): MailChange {
  return {
    // On IMAP, Thunderbird takes Chaff's Junk tag for a junk flag, which outlasts the tag.
    ...((change.junk !== undefined || change.addTags?.includes(JUNK_TAG)) && { junk: message.junk }),
    ...(change.read !== undefined && { read: message.read }),
    ...(change.moveTo && { moveTo: message.folderId }),
    addTags: change.removeTags?.filter((tag) => message.tags.includes(tag)) ?? [],
    removeTags: change.addTags?.filter((tag) => !message.tags.includes(tag)) ?? [],
  };
}
