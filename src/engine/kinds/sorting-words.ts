// Words that tell a notification from a newsletter, once it is known that a machine sent the message.
import { phrases } from "./phrases";

/** About one user's own order or account. An advertisement seldom says it so. */
export const tellsOfOwnAffair = phrases({
  en: String.raw`your (?:\S+ ){0,3}(?:order|receipt|invoice|bill|statement|package|parcel|shipment|delivery|payment|refund|booking|reservation|appointment|purchase|itinerary|e-?tickets?)\b
    (?:order|invoice|receipt|booking|shipment|payment|refund) (?:#|no\b|\d{3}|confirm|received|update|from|for|processed|sent|is|has)
    (?:has|have|been|was) (?:shipped|dispatched|delivered|renewed)|(?:shipped|delivered|dispatched):
    out for delivery|(?:shipping|delivery) (?:confirm|update|notif)
    your (?:\S+ ){0,2}(?:subscription|membership|plan|domain) (?:\S+ ){0,2}renew
    your (?:\S+ )?(?:weekly|monthly) (?:\S+ )?(?:report|summary|usage|activity)`,
  de: String.raw`(?:ihre?|deine?)[mnr]? (?:\S+ ){0,2}\S*(?:bestellung|rechnung|paket|sendung|lieferung|zahlung|buchung|reservierung|termin|auszug|quittung|beleg|erstattung|einkauf)\b
    (?:bestell|versand|auftrags|buchungs|zahlungs|termin)bestätigung
    (?:wurde|ist) (?:versandt|versendet|verschickt|zugestellt)`,
  fr: String.raw`(?:votre|vos|ta|ton) (?:\S+ )?(?:commande|facture|colis|livraison|paiement|reçu|relevé|réservation|rendez-vous|remboursement|achat|billet)
    confirmation de (?:commande|paiement|réservation)|été (?:expédié|livré)`,
  es: String.raw`[st]us? (?:\S+ )?(?:pedido|factura|paquete|envío|pago|recibo|extracto|reserva|cita|reembolso|compra|estado de cuenta|billete)s?\b
    confirmación de (?:pedido|pago|reserva|compra)|sido (?:enviado|entregado)`,
  ja: `ご注文|注文(?:確認|番号)|発送(?:完了|しました|いたしました|のお知らせ|されました)|出荷|配達
    お届け(?:予定|完了)|お荷物|領収|請求|明細|(?:支払い?|決済|入金|予約)(?:完了|確認|の)|ご利用のお知らせ
    ご購入ありがとう`,
});

/** For subjects only, since every footer has these. */
export const namesServiceUpdate = phrases({
  en: "terms of (?:service|use)|privacy (?:policy|notice)|our terms|(?:scheduled|planned) maintenance",
  de: String.raw`nutzungsbedingungen|datenschutzerklärung|agb\b|wartungsarbeiten`,
  fr: "conditions (?:d.utilisation|générales)|politique de confidentialité|maintenance (?:programmée|planifiée)",
  es: "(?:términos|condiciones) de (?:uso|servicio)|política de privacidad|mantenimiento programado",
  ja: "規約|プライバシーポリシー|メンテナンス",
});

/** Nobody who types a subject names themselves as a third party. */
export const namesIssuer = phrases({
  en: "(?:receipt|invoice|statement|order) from ",
  de: "(?:rechnung|beleg|quittung) von [^0-9]|bestellung bei ",
  fr: "(?:facture|reçu|commande) (?:de la part de|chez) ",
  es: "(?:factura|recibo|pedido) de parte de ",
  ja: "からの(?:領収書|請求書)",
});

/** Enough in the subject of mail that did not go to a list. */
export const namesAffair = phrases({
  en: String.raw`order|receipt|invoice|e?bill|statement|packag|parcel|ship|deliver|dispatched|arriv|tracking
    pick.?up|payment|paid|refund|payout|deposit|transfer|transaction|booking|reservation|appointment|purchase
    ticket|itinerary|boarding|check-in|your (?:\S+ ){0,2}(?:trip|ride|flight|return)|renew|subscription|report
    summary|your daily digest|backup`,
  de: `[a-zäöü]*(?:bestell|rechnung|paket|sendung|liefer|zustell|zahlung|buchung|auszug|beleg|gutschrift|bericht)
    versand|zugestellt|quittung|reservierung|termin|auftrag|überweisung|abhol`,
  fr: `commande|facture|colis|livr(?:aison|é)|expédi|paiement|reçu|relevé|réservation|rendez-vous|rembours
    virement|prélèvement|abonnement|billet`,
  es: String.raw`pedido|factura|paquete|env[ií](?:o|ado)|entrega|pago|recibo|extracto|reserva|cita\b|reembolso
    compra\b|suscripción|comprobante`,
  // Parcels cross borders, and their notices come in the carrier's language.
  others: String.raw`ordine\b|spedi[tz]|consegn|pacz(?:ka|k[ię])|przesył|zamówieni|pakket|bezorg|encomenda`,
  ja: "注文|発送|配送|お届け|支払|決済|入金|振込|予約|購入|返金|更新|レポート",
});

export const makesOffer = phrases({
  en: String.raw`\d+ ?%|[$£€]\d+ off|sale\b|deals?\b|offers?\b|save (?:up|big|on|[$£€\d])|savings (?:on|made)
    discount|coupon|free (?:ship|deliver|gift)|next (?:order|purchase)|last chance|newsletter`,
  de: "rabatt|angebot|gutschein|gratis|kostenlose|versandkostenfrei|sparen|nächsten? (?:bestellung|einkauf)",
  fr: String.raw`promo|soldes|offres?\b|offerte?s?\b|réduction|gratuit|prochaine? (?:commande|achat)`,
  es: "oferta|descuento|rebajas|cupón|próxim[oa] (?:pedido|compra)|boletín",
  ja: "セール|クーポン|割引|送料無料|キャンペーン|メルマガ|メールマガジン",
});

export const namesPeriodical = phrases({
  en: String.raw`news\b|weekly|monthly|this (?:week|month)|digest|issue #?\d|edition|bulletin`,
  de: "neuigkeiten|ausgabe|der woche|des monats|rundbrief",
  fr: "actualités|nouveautés|lettre d|de la semaine|du mois|hebdo",
  es: "novedades|noticias|semanal|mensual|de la semana|del mes",
  ja: "ニュース|今週の|今月の|月号",
});

export const offersToUnsubscribe = phrases({
  en: "unsubscribe|opt.out",
  de: "abmelden|abbestellen|austragen",
  fr: "désabonn|désinscri",
  es: String.raw`dar(?:te|se|me) de baja|date de baja|(?:cancelar|anular) (?:\S+ )?suscripción`,
  ja: "配信(?:の|を)?(?:停止|解除)|購読(?:の|を)?解除",
});
