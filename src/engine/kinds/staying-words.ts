// Words of mail that needs the user now. A subject is judged by single words. The start of a text needs whole phrases,
// since any newsletter may speak of a password or a code in passing.
import { phrases } from "./phrases";

export const subjectGivesAccess = phrases({
  en: String.raw`passw|pass(?:code|key|phrase)|(?:otp|2fa|mfa|pin)\b|one.time (?:code|link)|two.(?:factor|step)
    2.step|verif|validat|authenti[cf]|authori[sz]|activat|confirm(?![a-zé])
    (?:e-?mail|address|account) confirmation|confirmation (?:instr|link|req)
    (?:sign|log)(?:ed|ged|ging|ing)?[ -]?(?:in|on|into)\b|magic link|your (?:\S+ ){0,2}link\b|unlock your account
    security|suspicious|unusual|unauthori|new device|fraud|breach|compromised|locked|recover(?:y code| your)
    (?:address|e-?mail|number|details|settings) (?:(?:was|were|has been|have been) )?(?:changed|updated)
    (?:added to|removed from|access(?:ed| to)?|changes? to) your (?:\S+ )?account|account (?:access|recovery)
    (?:was (?:this|that|it)|it's) you\b|did you (?:just )?(?:make|try|use|request)|back into your|card was used
    (?:finish|complete) (?:\S+ ){0,2}(?:sign|regist|setting|creating)`,
  de: String.raw`[a-z]*(?:pass|kenn)wort|(?:adresse|nummer|daten) wurden? geändert|zugriff|zugang\b|registrierung
    war(?:en sie|st du) das|anmeld(?:e|ung (?:bei|von|auf|mit|in)\b)|neue anmeldung|einlogg|sicherheit|[a-z]*tan-
    m?tan für|(?:bestätigen|bestätige|aktivieren?)\b|(?:bestätigungs|aktivierungs|zugangs)|zwei.faktor|verdächtig
    ungewöhnlich|neue[sm] gerät|gesperrt|authentisier`,
  fr: String.raw`(?:adresse|numéro) .{0,20}a été (?:modifi|chang)|mot de passe|lien magique|bien (?:vous|toi)
    identifiant|finalise[rz]? \S+ inscription|connexion|connect(?:ez|er)|vérifi|confirme[rz]|valide[rz]
    active[rz]|sécurité|suspect|inhabituel|nouvel appareil|bloqué|usage unique|réinitialis
    confirmation de (?:votre |l.)(?:adresse|compte|e-?mail|inscription)`,
  es: String.raw`(?:cambiado|cambió|cambio de) (?:[st]u )?(?:correo|dirección|número)|contraseña|enlace mágico
    (?:has sido|fuiste|eres) tú|completa \S+ registro|valida [st]u|clave|inici\S+ (?:de )?sesión|acceso|acceder
    confirm(?:a|e|ar) |activ[ae] [st]u|seguridad|sospechos|inusual|nuevo dispositivo|bloquead|restablec
    un solo uso`,
  ja: `パスワード|パスコード|パスキー|ワンタイム|認証|ログイン|サインイン|セキュリティ|不正|不審|本人確認|暗証
    アドレス.{0,3}(?:確認|変更)|登録情報|会員登録|利用確認|仮登録|本登録|有効化|ロックされ
    新しい(?:端末|デバイス)`,
});

const CODE = /c[oó]d(?:e|igo|ice)s?\b|\bk(?:od|oodi)|код|コード/;
const SALES_CODE =
  /promo|coupon|discount|voucher|% ?off|use code|with code|rabatt|gutschein|réduc|descuento|cupón|クーポン|割引/;
const CODE_AS_ISSUED = /\d{3}[ -]?\d|\b(?:your|ihr|dein|votre|ton|tu|su) |コード|^\S+ ?code\b/;

/** Such as "482913 is your code", in most languages of Europe. */
export function subjectGivesCode(subject: string): boolean {
  return CODE.test(subject) && CODE_AS_ISSUED.test(subject) && !SALES_CODE.test(subject);
}

const SIX_DIGITS = /(?<![\w#.,/-])\d{3}[ -]?\d{3}(?![\w%/-]|[.,]\d)/;

/** A code of the usual shape is known in any language. */
export function textGivesCode(text: string): boolean {
  return SIX_DIGITS.test(text) && CODE.test(text) && !SALES_CODE.test(text);
}

const NUMBER = /(?<![\w#.,/-])\d{4,8}(?![\w%/-]|[.,]\d)/;

/** In a note of a few lines, no word is said in passing. */
export function noteGivesAccess(text: string): boolean {
  return subjectGivesAccess(text) || (CODE.test(text) && NUMBER.test(text));
}

export const textGivesAccess = phrases({
  en: String.raw`(?:verification|security|confirmation|authentication|access|log.?in|sign.?in|recovery|single.use) (?:code|link)
    one.time (?:code|pass|pin|link)|passcode|otp\b|magic link|(?:link|button)(?: below)? to (?:sign|log).?in
    your (?:\S+ )?(?:code|pin) is (?:\S*\d|below)|your (?:code|pin):
    enter (?:this|the following|the) (?:code|number)
    (?:code|link) (?:will expire|expires|is valid|is good|works) (?:\w+ ){1,3}\d+ (?:min|hour)
    to (?:finish |complete )?(?:sign|logg?)(?:ing)?.?in[.,:]
    (?:reset|change|set|choose|create) (?:\S+ ){1,2}password|password (?:reset|was|has been)
    activate your account
    (?:verify|confirm) (?:your|this|that|it.s) (?:\S+ )?(?:e-?mail|address|account|identity|subscription|you\b)
    new (?:sign.?in|log.?in|device)|(?:signed|logged) in(?:to| to| from)
    (?:suspicious|unusual) (?:activ|sign|log|trans)|(?:wasn.t|was not|this was) you\b
    (?:didn.t|did not) (?:request|try|ask)|(?:don.t|do not) recogni[sz]e this`,
  de: String.raw`(?:bestätigungs|sicherheits|verifizierungs|anmelde|einmal|zugangs|aktivierungs)-?(?:code|link|passwort|kennwort)
    (?:code|tan|pin) lautet|(?:diesen|folgenden) code|(?:passwort|kennwort)\b.{0,40}(?:zurück|geändert)
    neues (?:passwort|kennwort)|bestätigen? (?:\S+ ){1,3}(?:e-mail|anmeldung|konto|identität)
    adresse (?:zu )?bestätigen|neue anmeldung|neuen gerät|(?:dich|sich) anzumelden|nicht angefordert
    minuten (?:lang )?gültig|(?:verdächtige|ungewöhnliche)n? (?:aktiv|anmeld)`,
  fr: String.raw`(?:code|lien) (?:de (?:vérif|sécurité|confirmation|connexion|validation)|d.(?:accès|activation|authent)|à usage unique)
    (?:saisi|entre)\S+ (?:ce|le) code|(?:réinitialis|nouveau)\S* (?:\S+ ){0,2}mot de passe|mot de passe a été
    nouvelle connexion|nouvel appareil
    (?:confirm|vérifi|valid|activ)e[rz]? (?:votre|ton) (?:adresse|compte|e-?mail|identité|inscription)
    pour (?:vous|te) connecter|pas à l.origine de|activité (?:suspecte|inhabituelle)|valable (?:pendant )?\d+ min`,
  es: String.raw`(?:código|enlace|clave) de (?:verificación|seguridad|confirmación|acceso|inicio|un solo uso)
    código es|(?:introdu|ingres)\S+ (?:este|el siguiente) código
    (?:restablec|cambi|nueva)\S* (?:\S+ ){0,2}contraseña|nuevo (?:inicio de sesión|dispositivo)
    (?:confirm|verifi[cq]u?|activ)(?:a|e|ar) [st]u (?:correo|dirección|cuenta|identidad|suscripción|e-?mail)
    para iniciar sesión|no (?:has |ha |lo )?solicit|no (?:fuiste|has sido) tú|actividad (?:sospechosa|inusual)
    (?:caduca|expira|vence) en \d+ min`,
  ja: String.raw`(?:認証|確認|セキュリティ)(?:コード|番号)|ワンタイム|パスコード|コードを入力して
    パスワード.{0,4}(?:再設定|リセット|変更され)|ログイン(?:用|があり|を検|を完了|するには)
    アドレス.{0,3}(?:確認|認証)|本登録|有効期限は\d+分|不審な|新しい(?:端末|デバイス)`,
});

/** Something went wrong, or waits for an answer. */
export const subjectAsksAction = phrases({
  en: String.raw`action (?:is )?(?:required|needed)
    (?:requires?|needs?) (?:your )?(?:action|attention|approval|sign)|urgent|fail(?:ed|ure)|declined|unsuccessful
    rejected|(?:problem|issue|trouble) (?:with|processing)|(?:payment|billing|delivery) (?:problem|issue)
    (?:un|not |n't )able to|could ?n[o'’]t|(?:didn't|did not) go through|overdue|past due|unpaid
    final (?:notice|reminder)|suspend|on hold|cancell?ed|update your (?:payment|billing|card)
    (?:card|method|token|key|certificate) (?:\S+ ){0,3}expir|insufficient|will be (?:deleted|closed|disabled)
    overdra|is down|signature req|please (?:sign|review|respond)|missed you\b`,
  de: `handlungsbedarf|erforderlich|dringend|fehlgeschlagen|abgelehnt|gescheitert|problem (?:mit|bei)
    konnten? .{0,50}nicht|nicht (?:möglich|erfolgreich|zugestellt)|überfällig|(?:letzte )?mahnung|rücklastschrift
    annulliert|storniert|abgesagt|karte .{0,30}(?:läuft|abgelaufen)|lastschrift .{0,20}zurück`,
  fr: `action (?:requise|nécessaire)|échec|échoué|refusé|rejet|impayé|problème (?:de|avec)|impossible de|pas pu
    pas abouti|retard de paiement|mise en demeure|annulé|carte .{0,30}expir`,
  es: `acción (?:requerida|necesaria)|requiere|fall(?:ido|ó|o en|ado)|rechazad|denegad|impag|vencid[oa]
    problema (?:con|de)|error (?:en|de|al)|no (?:se )?(?:pud|ha podido|hemos podido)|cancelad
    tarjeta .{0,30}(?:caduc|venc)`,
  ja: "要対応|要確認|至急|緊急|失敗|できません|エラー|未払|未納|督促|利用停止|欠航|ご不在|支払い?方法|有効期限",
});

export const textAsksAction = phrases({
  en: String.raw`(?:payment|card|charge|transaction|renewal) (?:\S+ ){0,6}(?:failed|declined|unsuccessful|did.?n.t go through|could.?n.t be)
    (?:unable to|could.?n.t|n.t able to) (?:process|charge|collect|renew|deliver)`,
  de: "(?:zahlung|abbuchung|lastschrift|karte) .{0,60}(?:fehlgeschlagen|abgelehnt|nicht (?:verarbeit|durchgef|eingezog|belast|abbuch|einzieh))",
  fr: `(?:paiement|prélèvement|carte) .{0,50}(?:échoué|refusé|rejeté|pas abouti|pas pu)
    pas pu (?:traiter|prélever|débiter)`,
  es: String.raw`(?:pago|cobro|tarjeta) .{0,50}(?:fall(?:ado|ó)|rechaz)
    no (?:se )?(?:pud\S+|\S+ podido) (?:procesar|cobrar|realizar)`,
  ja: "(?:決済|支払い?|引き落とし|請求).{0,12}(?:失敗|できません)",
});

export const subjectInvites = phrases({
  en: `invit(?:ation|ed|es|e:|e from|e to)|rsvp|(?:accepted|tentative):|wants to (?:connect|be|join|share)
    (?:friend|connection|meeting|access) request|added you`,
  de: "[a-z]*einladung|eingeladen|lädt (?:dich|sie)",
  fr: "(?:vous|t') ?(?:a )?invit",
  es: "invitaci|quiere conectar|invitad|(?:te|le) (?:ha )?invit",
  ja: "招待",
});

/** A service passes on what a person wrote or did. */
export const subjectTellsOfPerson = phrases({
  en: String.raw`(?:new|unread|direct|private|secure|a) (?:messages?|comments?|reply|replies)(?:$|:| (?:from|on|in|about|for|to|waiting)\b)
    message from|(?:question|inquiry|enquiry) (?:about|from|regarding)|regarding|about your
    your (?:\S+ )?(?:request|inquiry|enquiry|question|case|application)\b
    (?:ticket|case|request)(?: id| no\.?| number)?[ :#]+\w*\d|support (?:ticket|request|case)|voicemail|sent you
    your (?:response|reply)|requested changes|shared .{0,60}with you`,
  de: `neue (?:nachricht|antwort)|nachricht von|neuer kommentar|[a-z]*anfrage|antwort auf|(?:rück)?frage zu
    (?:ihre|deine)r? (?:anfrage|anliegen|bewerbung)|ihr anliegen|bezüglich`,
  fr: `nouveau (?:message|commentaire)|message de|a écrit|réponse à|question (?:sur|concernant)
    (?:votre|ta) (?:demande|candidature)|concernant|au sujet de|à propos de votre`,
  es: `nuevo (?:mensaje|comentario)|mensaje (?:de|nuevo)|respuesta a|(?:pregunta|consulta|duda) sobre
    [st]u (?:solicitud|consulta|caso)|(?:sobre|acerca de) [st]u (?:pedido|compra)`,
  ja: "問い?合わ?せ|メッセージ|コメント|返信|ご質問|ご相談|の件",
});

/** For subjects and texts alike. */
export const tellsOfAnswer = phrases({
  en: String.raw`(?:commented|replied|responded|wrote)(?::| on\b| to\b)
    (?:mentioned|messaged|tagged|assigned|invited) you|assigned to you|(?:left|added) a comment
    sent you a (?:\S+ )?message|above this line|requested your review`,
  de: `kommentiert|geantwortet|(?:dich|sie) .{0,40}(?:erwähnt|eingeladen)|(?:dir|ihnen) eine nachricht
    (?:oberhalb|über) dieser (?:zeile|linie)`,
  fr: "a (?:commenté|répondu|écrit ?:)|a (?:mentionné|invité)|a envoyé un message|au-dessus de cette ligne",
  es: `comentó|respondió|escribió:|mencionó|ha (?:comentado|respondido|mencionado|invitado)
    (?:envió|enviado) un mensaje|encima de esta línea`,
  ja: "コメントしました|返信(?:しました|があり)|メンション|メッセージが届|招待しました|この行より上",
});

/** A template says "we". */
export const speaksAsOnePerson = phrases({
  en: String.raw`i(?:['’](?:m|ve|ll|d)| am| have| was| will| just| can| need| wanted| saw| noticed| think| \w+ed)\b
    (?:could|would|can|do) you (?:please|like|prefer|want|let|send|tell|confirm)`,
  de: String.raw`ich\b|könnte?n sie`,
  fr: String.raw`je\b|j['’]ai|pourriez-vous`,
  es: String.raw`soy\b|(?:le|te) (?:escribo|adjunto|envío)|he \S+[ai]do\b|acabo de|podrías?\b`,
  ja: "と申します|担当の|でしょうか",
});
