// Words that stand beside an organisation's name without making it another's. They are folded, and have no accents.

const listed = (words: string): string[] => words.trim().split(/\s+/);

/** Matters that a maker does not leave to its dealers, or to those who run its software. */
const ACCOUNT_MATTERS = listed(`
  account billing fraud refund security verification
  betrug erstattung konto sicherheit verifizierung
  compte facturation fraude remboursement securite
  cuenta facturacion reembolso seguridad verificacion`);

/** What a forger promises or threatens. Honest firms seldom register a second domain with one of these. */
const BAIT = ACCOUNT_MATTERS.concat(
  listed(`
  access alert auth authentication claim confirm confirmation customer delivery help helpdesk invoice login logon
  notice notification notify online package parcel password payment protect protection recover recovery redelivery
  renew renewal reset resolution restore reward safety secure service shipment shipping signin support suspended
  track tracking unlock update validation verified verify wallet
  aktualisierung anmeldung bestatigung hilfe kunden lieferung paket rechnung sendung sicher zahlung zustellung
  alerte assistance client colis connexion facture livraison paiement securise suivi
  acceso alerta aviso ayuda cliente entrega envio pago paquete seguimiento servicio soporte`),
);

const ROLES = new Set([
  ...BAIT,
  ...listed(`
  action activity admin administration administrator advisor antivirus app auto automated automatic bank banking benefit
  bonus business card care center centre cloud communication compliance contact credit deal department dept desk digital
  direct dispatch dispute division document donotreply drive email enquiries express finance financial gift giveaway
  global greeting group hello id identity important info information international internet legal license loyalty mail
  mailer management marketing marketplace member membership message mobile money monitoring music news newsletter
  noreply offer office official operation order pay perk pharmacy photo plan plus point policy portal premium prevention
  prime privacy prize program programme promo promotion purchase receipt relation reminder reply return review risk
  sale seller shop shopper shopping signature statement status storage store streaming subscription survey system tax
  team tech technical transaction transfer unit urgent user vip warning web welcome wholesale wireless
  abo abteilung benachrichtigung beratung bestellung betreuung dienst karte mitglied mitgliedschaft mitteilung
  nachricht postfach schutz steuer technischer verfolgung versand verwaltung wichtig zentrale zentrum
  abonnement banque carte clientele commande conseiller departement equipe espace expedition ligne messagerie
  officiel technique
  asistencia atencion banca banco centro departamento equipo factura informacion linea notificacion oficial pedido
  suscripcion tarjeta tecnico
  abuse assistant courier customs freight insurance logistics manager postal winner workspace
  company corp corporation gmbh inc limited llc ltd plc`),
]);

/** These take no ending, and join no other word. */
const PARTICLES = new Set(
  listed(`a ag al and at au ca co com d de del der des die do du e el en es et eu for fr from fur gob gouv gov ihr ihre
  jp l la las le les mein meine mon my net no not of org our sa se su the to tu tv uk und us von votre www y your
  america canada deutschland espana europe france germany japan spain usa`),
);

/** Roles by their letters, but also common names of people. */
const SURNAMES = new Set(listed("banks billings carden cloud deal money sale sales schutz sellers steuer"));

/** Japanese has no spaces, so these also cut a name into words. A word stands before those that start it. */
export const JAPANESE_ROLES = listed(`
  株式会社 カスタマー サポート サービス センター セキュリティー セキュリティ アカウント チーム デスク カード プライム メンバーズ
  メンバー オンライン ダイレクト インターネット バンキング ジャパン メール ニュース ポイント モバイル ストア ヘルプ お客様 お客さま
  お知らせ お届け お支払い お問い合わせ ご案内 ご利用 からの より 事務局 運営 窓口 担当 公式 重要 緊急 通知 会員 確認 管理 配送 配達 配信
  自動 請求 銀行 証券 市場 部門 部 係 の`);

const BAIT_WORDS = new Set(BAIT);
const LONGEST_FIRST = BAIT.toSorted((one, other) => other.length - one.length);
const MIN_PART = 4;
const MAX_COMPOUND = 40;

/** As it stands, or with the ending of a plural or of a German compound's first part. */
const isAmong = (words: Set<string>, word: string): boolean =>
  words.has(word) || words.has(word.replace(/s$/, "")) || words.has(word.replace(/e[ns]$/, ""));

function isCompound(word: string): boolean {
  for (let cut = MIN_PART; cut <= word.length - MIN_PART; cut++)
    if (isAmong(ROLES, word.slice(0, cut)) && isRole(word.slice(cut))) return true;
  return false;
}

export function isRole(word: string): boolean {
  if (PARTICLES.has(word) || isAmong(ROLES, word) || /^\d+$/.test(word)) return true;
  return JAPANESE_ROLES.includes(word) || (word.length <= MAX_COMPOUND && isCompound(word));
}

/** A role that no person has in their name. */
export function isOffice(word: string): boolean {
  return isRole(word) && !PARTICLES.has(word) && !SURNAMES.has(word) && !/^\d/.test(word);
}

export function isBait(word: string): boolean {
  return word === "id" || isAmong(BAIT_WORDS, word);
}

export function isAccountMatter(word: string): boolean {
  return ACCOUNT_MATTERS.some((matter) => word.startsWith(matter));
}

/** A domain may run its words together. */
export function withBaitApart(word: string): string[] {
  const bait = LONGEST_FIRST.find((each) => word.includes(each));
  if (!bait || isBait(word)) return word ? [word] : [];
  const start = word.indexOf(bait);
  const after = word.slice(start + bait.length).replace(/^s$/, "");
  return [...withBaitApart(word.slice(0, start)), bait, ...withBaitApart(after)];
}
