// What a column's title says of its cells, in the languages that address books come in. Titles are lower-case.

const MAIL_IN_OTHER_SCRIPTS = /メール|邮件|邮箱|郵件|信箱|메일|почт|пошт|пощ|ταχυδρομ|דוא|بريد|อีเมล/;
const MAIL =
  /mail(?!ing)|courriel|[ée]le[ckt]tron|corre[oiu]|\bm[eé]l\b|mejl|\be-?p[oa][sš]t|sähköpost|netfang/;
const SENDER =
  /add?ress|adres|direcci|endereço|indirizz|sender|expéditeur|remitente|dom[aäií]i?n|アドレス|ドメイン|адрес/;
/** Address books describe each address in columns such as "E-mail Display Name". */
const DESCRIPTION = /display|anzeige|angezeigt|affich|mostrar|表示|t[yi]p[eo]?\b|label|format/;
const NOTES =
  /\bnot(?:[ea]s?|iz\w*|iti\w*|at\w*)\b|comment|remar[kq]|[bo][ep]merk|kommentar|reason|descri|メモ|備考|备注|заметк|примечан/;
const VERDICT = /^(?:list|action|type|status|verdict|policy|rule)$/;

export const isMailTitle = (title: string): boolean =>
  (MAIL.test(title) || MAIL_IN_OTHER_SCRIPTS.test(title)) && !isRemarkTitle(title);

/** Weaker than a mail title: in an address book this is a street. */
export const isSenderTitle = (title: string): boolean => SENDER.test(title) && !isRemarkTitle(title);

/** An address in such a column is not the contact's own. */
export const isRemarkTitle = (title: string): boolean => DESCRIPTION.test(title) || NOTES.test(title);

/** The column may say which list a row belongs on. */
export const isVerdictTitle = (title: string): boolean => VERDICT.test(title);

export const speaksOfMailInOtherScript = (text: string): boolean => MAIL_IN_OTHER_SCRIPTS.test(text);
