// Words that stand beside an organisation's name without making it another's. They are folded, and have no accents.

const alternatives = (words: string): string => words.trim().split(/\s+/).join("|");

/** What a forger promises or threatens. Honest firms seldom register a second domain with one of these. */
const BAIT = alternatives(`
  access account alert auth authentication billing care check claim confirm confirmation customer delivery fraud help
  helpdesk invoice login logon notice notification notify official online package parcel password payment protect
  protection recover recovery redelivery refund renew renewal reset resolution restore review reward safe safety
  secure security service shipment shipping signin support suspended track tracking unlock update validation
  verification verified verify wallet
  aktualisierung anmeldung bestatigung erstattung hilfe konto kunden lieferung paket rechnung sendung sicher sicherheit
  verifizierung zahlung zustellung
  alerte assistance client colis compte connexion facturation facture livraison paiement remboursement securise
  securite suivi
  acceso alerta aviso ayuda cliente cuenta entrega envio facturacion pago paquete reembolso seguimiento seguridad
  seguro servicio soporte verificacion`);

/** What an organisation adds to its name in a domain for its mail. */
const MAILING = alternatives(`
  careers comms communication corp corporate email emailing events group groupe grupo gruppe inc info jobs mail mailer
  mailing marketing news newsletter offers research survey`);

const OTHER_ROLES = alternatives(`
  action activity admin administration administrator advisor agent antivirus app assist auto automated automatic bank
  banking benefit bill bonus business card center centre cloud community compliance contact credit dept department desk
  digital direct dispatch dispute division doc document donotreply drive enquiries express file finance financial gift
  giveaway global home identity important information international internet legal licence license loyalty manage
  management manager market marketplace member membership message mobile money monitoring music noreply now offer office
  operation order pass pay pharmacy photo plan platform plus point policy portal premium prevention prime privacy prize
  program programme promo promotion purchase receipt relation reminder reply return risk sales seller share shop
  shopper shopping sign signature software statement status storage store streaming subscription system tax team tech
  technical transaction transfer trust unit urgent user warning web welcome wholesale winner wireless
  abo abteilung benachrichtigung beratung bestellung betreuung betrug dienst karte kundin mein mitglied mitgliedschaft
  mitteilung nachricht postfach schutz steuer technisch verfolgung versand verwaltung wichtig zentrale zentrum
  abonnement banque carte clientele commande conseiller departement equipe espace expedition fraude messagerie ligne
  officiel technique
  asistencia atencion banca banco centro departamento equipo factura informacion linea notificacion oficial pedido
  suscripcion tarjeta tecnico
  america canada deutschland espana europe france germany japan spain usa
  company corporation gmbh limited llc ltd plc com net org gov gouv gob www
  and der des del die for from fur las les not the und und von votre your`);

/** Too short to be told apart within a longer word. */
const SHORT_ROLES = new Set(
  "a ag al at au ca co d de do du e el en es et eu fr id ihr it jp l la le mon my no of sa se su tu tv uk us y".split(
    " ",
  ),
);

/** Japanese has no spaces, so these also cut a name into words. */
export const JAPANESE_ROLES = alternatives(`
  株式会社 カスタマー サポート サービス センター セキュリティー セキュリティ アカウント チーム デスク カード プライム メンバーズ
  メンバー オンライン ダイレクト インターネット バンキング ジャパン メール ニュース ポイント モバイル ストア ヘルプ お客様 お客さま
  お知らせ お届け お支払い お問い合わせ ご案内 ご利用 からの より 事務局 運営 窓口 担当 公式 重要 緊急 通知 会員 確認 管理 配送 配達 配信
  自動 請求 銀行 証券 市場 部門 部 係 の`);

/** Several may be run together, with the endings of plurals and German compounds. */
const ROLE = new RegExp(
  `^(?:(?:${BAIT}|${MAILING}|${OTHER_ROLES})(?:s|e[nrs]?)?){1,3}$|^(?:${JAPANESE_ROLES}|\\d+)$`,
);
const MAILING_WORD = new RegExp(`^(?:(?:${MAILING})s?|[a-z]{1,2})$`);
const BAIT_WORD = new RegExp(`^(?:${BAIT}|id$)`);
/** Cuts bait from a name to which a domain has joined it. */
export const BAIT_WITHIN = new RegExp(`((?:${BAIT.split("|").sort().reverse().join("|")})s?)`);

export const isRole = (word: string): boolean => SHORT_ROLES.has(word) || ROLE.test(word);
export const isBait = (word: string): boolean => BAIT_WORD.test(word);
export const isMailingWord = (word: string): boolean => MAILING_WORD.test(word);
