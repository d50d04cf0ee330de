/** Each code has a sentence `error_CODE` in the locales, where `$1` is the detail. */
export type ErrorCode =
  | "unexpected"
  | "invalidCall"
  | "invalidSetting"
  | "ownAddressAsTrap"
  | "folderTaken"
  | "invalidAddress"
  | "cannotUnsubscribe"
  | "busy"
  | "nothingToUndo"
  | "nothingSelected"
  | "notEnoughMail"
  | "permissionMissing"
  | "noJunkFolder"
  | "folderMissing"
  | "folderNotCreated"
  | "folderNotFilterable"
  | "messageMissing"
  | "messageUnreadable"
  | "headersOnly"
  | "noAnswer"
  | "serverLost"
  | "folderUnindexed"
  | "folderReadOnly"
  | "moveCopied"
  | "moveFailed"
  | "markFailed"
  | "storeFailed"
  | "storeFull"
  | "storeNewer"
  | "storeDamaged"
  | "storeLost"
  | "privateBrowsing"
  | "backupFailed"
  | "bucketMissing"
  | "bucketNameTaken"
  | "bucketNeedsTarget"
  | "bucketFolderUnusable"
  | "limitReached"
  | "tooManyShared"
  | "notShareable"
  | "importExpired"
  | "categoriesUnmapped"
  | "fileEmpty"
  | "fileUnreadable"
  | "fileTooLarge"
  | "fileTruncated"
  | "fileDamaged"
  | "fileForeign"
  | "fileNewer"
  | "fileNotMail"
  | "fileNotText"
  | "fileOutlook"
  | "fileOtherMailbox"
  | "fileOtherArchive"
  | "archiveEncrypted"
  | "archiveTooLarge"
  | "qsfMapAlone"
  | "tooManyFiles";

/** A failure as plain data, for the history and for pages. */
export interface Failure {
  code: ErrorCode;
  detail: string;
}

/** A failure whose cause can be told to the user in their language. */
export class ChaffError extends Error implements Failure {
  constructor(
    readonly code: ErrorCode,
    readonly detail = "",
  ) {
    super(detail ? `${code}: ${detail}` : code);
    this.name = "ChaffError";
  }
}

export function failureOf(error: unknown, fallback: ErrorCode = "unexpected"): Failure {
  if (error instanceof ChaffError) return { code: error.code, detail: error.detail };
  return { code: fallback, detail: error instanceof Error ? error.message : String(error) };
}
