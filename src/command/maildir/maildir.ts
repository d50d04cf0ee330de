// What a Maildir's names say about its mail.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { unreadableError } from "../files";

export interface ListedFile {
  path: string;
  /** A Maildir's letters: S for seen, R for replied to, T for deleted but not yet expunged. */
  flags: string;
}

const PARTS = ["cur", "new"];
/** As mail programs call them. */
const SPECIAL_FOLDERS = {
  sent: /^\.(?:INBOX\.)?Sent(?: Items| Mail| Messages)?$/i,
  trash: /^\.(?:INBOX\.)?(?:Trash|Deleted Items|Deleted Messages)$/i,
  archive: /^\.(?:INBOX\.)?Archives?(?:\..+)?$/i,
};

export function isMaildir(path: string): boolean {
  return path !== "-" && PARTS.some((part) => existsSync(join(path, part)));
}

/** Null for a file. Maildir names start with the time of delivery, so the oldest mail comes first. */
export function filesIn(path: string): ListedFile[] | null {
  try {
    if (path === "-" || !statSync(path).isDirectory()) return null;
    const parts = PARTS.map((part) => join(path, part)).filter((part) => existsSync(part));
    const { compare } = new Intl.Collator("en", { numeric: true });
    return (parts.length > 0 ? parts : [path])
      .flatMap((folder) =>
        readdirSync(folder, { withFileTypes: true })
          .filter((entry) => !entry.isDirectory() && !entry.name.startsWith("."))
          .map(({ name }) => ({ folder, name })),
      )
      .sort((a, b) => compare(a.name, b.name))
      .map(({ folder, name }) => ({ path: join(folder, name), flags: /:2,(\w*)/.exec(name)?.[1] ?? "" }));
  } catch (error) {
    throw unreadableError(path, error);
  }
}

export function specialFolders(maildir: string, use: keyof typeof SPECIAL_FOLDERS): string[] {
  if (!isMaildir(maildir)) return [];
  return readdirSync(maildir)
    .filter((name) => SPECIAL_FOLDERS[use].test(name))
    .map((name) => join(maildir, name))
    .filter(isMaildir);
}

/** The IMAP keywords, by the letters that Dovecot has given them in this folder's names. */
export function keywordsIn(maildir: string): Map<string, string> {
  const path = join(maildir, "dovecot-keywords");
  const lines = existsSync(path) ? [...readFileSync(path, "latin1").matchAll(/^(\d+) (.+)$/gm)] : [];
  const letterOf = (place: string): string => String.fromCharCode("a".charCodeAt(0) + Number(place));
  return new Map(lines.map(([, place = "", keyword = ""]) => [letterOf(place), keyword.toLowerCase()]));
}
