/** The words with which filters name their verdict. */
export const VERDICT_WORD =
  /spam|junk|phish|quarant[aiä]|unsolicited|ind[ée]sirable|pourriel|unerw[üu]nscht|no deseado|спам|迷惑メール|垃圾[邮郵]件|스팸/i;

const REPLY_PREFIX = String.raw`(?:(?:re|fwd?|aw|wg|sv|tr)\s*:\s*)`;
const BRACKETED = String.raw`[[({<【]{1,3}[^\])}>】]{1,60}[\])}>】]{1,3}`;
const FENCED = String.raw`(?<fence>[*+#=!~_%-])\k<fence>{0,9}[^*+#=!~%]{1,40}?\k<fence>{1,10}`;
const BARE = String.raw`(?:\p{L}{1,12} )?(?:spam|junk|bulk|phishing)(?:[ -]e?-?mail)?(?: ?\(?[\d.]{1,5}\)?)? ?(?:[:?!|]|- )`;
const LEADING_TAG = new RegExp(
  String.raw`^(?<prefix>${REPLY_PREFIX}{0,5})(?<tag>${BRACKETED}|${FENCED}|${BARE})[\s:]*`,
  "iu",
);
const SHOUTED_VERDICT = /^(?<prefix>(?:\w{2,3}: ?){0,5})(?<tag>(?:[A-Z]{1,12} )?(?:SPAM|JUNK))\s+/;
const MAX_TAGS = 5;

/**
 * Takes the tags off the front of a subject, such as `[SPAM 7.3]` or `***Werbung***`. All go, a list's name
 * too, since a server's administrator can choose any word.
 */
export function splitSubjectTags(subject: string): { tags: string[]; rest: string } {
  const tags: string[] = [];
  let rest = subject;
  while (tags.length < MAX_TAGS) {
    const found = LEADING_TAG.exec(rest) ?? SHOUTED_VERDICT.exec(rest);
    if (!found?.groups) break;
    tags.push(found.groups.tag as string);
    rest = found.groups.prefix + rest.slice(found[0].length);
  }
  return { tags, rest };
}
