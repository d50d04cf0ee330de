import type { MailHost } from "../pipeline/mail-host";
import { contactsAmong } from "./contacts";
import { fetchFolders, fetchUnopened, isInFront, onServers } from "./folders/fetch-folders";
import { folderCounts, isGreyedOut, knownAccounts } from "./folders/folders";
import { act } from "./messages/change-messages";
import { asReadAt } from "./messages/just-read";
import { byId, locate, locateAnywhere } from "./messages/locate";
import { pagesIn } from "./messages/queries";
import { readRaw } from "./messages/read-raw";
import { ensureOwnTags, hasTag } from "./messages/tags";
import { readAndAnalyse } from "./reading/read-in-batches";

export const thunderbirdMail: MailHost = {
  accounts: knownAccounts,
  folderCounts,
  pagesIn,
  read: readAndAnalyse,
  contactsAmong,
  byId,
  locate,
  locateAnywhere,
  readRaw,
  asReadAt,
  act,
  hasTag,
  ensureOwnTags,
  isGreyedOut,
  fetchUnopened,
  fetchFolders: async (folderIds) => fetchFolders(await onServers(folderIds)),
  isInFront,
};
