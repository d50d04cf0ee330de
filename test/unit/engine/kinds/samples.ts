// Invented mail, as `subject | text`, a message to a line.
const lines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(" | ").map((part) => part.trim()));

/** Each must stay, even with all the headers of bulk mail. */
export const STAYING = {
  access: lines(`
    482913 is your Fernway code | Do not share it.
    Your Fernway verification code | 482913
    Your code | 4829
    Fernway code: 48291 | Thanks
    Sign in to Fernway | Click the button below.
    Your magic link | Here it is.
    Your Fernway login link | Here it is.
    Reset your password | Somebody asked for this.
    Please confirm your email address | One more step.
    Fernway: Please Confirm Subscription | Yes, subscribe me to this list.
    Security alert | A passkey was added.
    New sign-in from Firefox on Linux | Was this you?
    Did you just use a new device? | We noticed something.
    Your email address was changed | It is now kim@vale.example.
    Your phone number has been updated | It now ends in 42.
    A new SSH key was added to your account | Its name is laptop.
    Someone tried to access your account | We stopped them.
    Welcome to Fernway | Before you start, please verify your email address.
    Fernway | Hi Kim, use 482 913 as your code. It works once.
    Almost there | Enter the following code to continue: K7Q-2XP
    Here you go | Tap the button to sign in. This link expires in 15 minutes.
    Your order | To view it, use this one-time passcode: 7741
    Hello from Fernway | 771204. If you didn't request this, ignore this email.
    Your Fernway account | Your password was changed on 3 May.
    Continue to Fernway | Your temporary code is 5512.
    Finish up | Use this link to log in to your account.
    Ihr Bestätigungscode | 482913
    482913 ist dein Fernway-Code | Gib ihn nicht weiter.
    Passwort zurücksetzen | Klicken Sie hier.
    Bitte bestätigen Sie Ihre E-Mail-Adresse | Nur noch ein Schritt.
    Neue Anmeldung bei Ihrem Konto | Firefox unter Linux.
    Sicherheitswarnung | Prüfen Sie Ihr Konto.
    Dein Anmeldelink | Hier ist er.
    Ihr Einmalpasswort | 4829
    Willkommen bei Fernway | Bitte bestätige zuerst deine E-Mail-Adresse.
    Ihr Kundenkonto | Ihr Sicherheitscode lautet 4829.
    Fast geschafft | Klicke hier, um dich anzumelden. Der Link ist 10 Minuten gültig.
    Ihre E-Mail-Adresse wurde geändert | Sie lautet nun kim@vale.example.
    Votre code de vérification | 482913
    Réinitialisation de votre mot de passe | Cliquez ici.
    Confirmez votre adresse e-mail | Plus qu’une étape.
    Nouvelle connexion à votre compte | Firefox sous Linux.
    Alerte de sécurité | Vérifiez votre compte.
    Bienvenue chez Fernway | Pour commencer, veuillez confirmer votre adresse e-mail.
    Votre compte Fernway | Voici votre code à usage unique : 4829.
    Fernway | Cliquez sur ce lien pour vous connecter.
    Votre adresse e-mail a été modifiée | C’est maintenant kim@vale.example.
    Tu código de verificación | 482913
    Restablece tu contraseña | Haz clic aquí.
    Confirma tu correo electrónico | Solo un paso más.
    Nuevo inicio de sesión en tu cuenta | Firefox en Linux.
    Alerta de seguridad | Revisa tu cuenta.
    Te damos la bienvenida | Para empezar, verifica tu correo.
    Tu cuenta de Fernway | Introduce este código: 4829.
    Fernway | Usa este enlace para iniciar sesión.
    【ファーンウェイ】認証コードのお知らせ | 482913
    確認コード：４８２９１３ | 誰にも教えないでください。
    パスワード再設定のご案内 | 下記からお手続きください。
    メールアドレスの確認 | あと少しです。
    新しい端末からのログインがありました | ご確認ください。
    仮登録完了のお知らせ | 下記からお進みください。
    ファーンウェイからのお知らせ | お客様の確認コードは 4829 です。
    ようこそ | 下記のURLからログインしてください。有効期限は30分です。
    Let's make sure it's you | Type these digits: 918273
    Recovery email changed for your account | It is now kim@vale.example.
    Did you make this purchase? | Reply yes or no: $412 at Gadgets.
    Get back into your account | Sorry you had trouble. Tap here.
    Ihr Zugang zu Fernway | Mit diesem Link melden Sie sich an.
    Ihre Registrierung | Zum Abschluss klicken Sie bitte auf den Link.
    Votre lien magique | Le voici.
    Est-ce bien vous ? | Accès depuis Lagos.
    Tu enlace mágico | Aquí está.
    ¿Has sido tú? | Desde Lagos.
    登録情報変更のお知らせ | 電話番号が変更されました。
    カードご利用確認のお願い | お心当たりのない場合はご連絡ください。
    Twój kod: 482913 | Nie udostępniaj go.
    Benvenuto | Il tuo codice è 482913.`),
  action: lines(`
    Your payment failed | Please try another card.
    We couldn’t process your payment | Please try again.
    Action required: your subscription | It ends soon.
    Your invoice is overdue | Please pay it.
    Your flight has been cancelled | Choose another.
    Your Fernway subscription | Unfortunately, your card ending in 4242 was declined.
    Your invoice 1042 | We were unable to charge your card.
    Payment method expiring soon | Update it.
    Your account will be deleted in 7 days | Keep it by visiting.
    We were not able to take your payment | Please add funds.
    Votre carte arrive à expiration | Mettez-la à jour.
    お支払い方法をご確認ください | カードの有効期限が切れています。
    Zahlung fehlgeschlagen | Bitte prüfen Sie Ihre Karte.
    Zahlungserinnerung und Mahnung | Bitte zahlen Sie.
    Ihre Rechnung | Leider konnten wir Ihre Zahlung nicht verarbeiten.
    Échec du paiement | Vérifiez votre carte.
    Votre facture | Votre prélèvement a été rejeté par votre banque.
    No pudimos procesar tu pago | Revisa tu tarjeta.
    Tu factura | El pago con tu tarjeta ha sido rechazado.
    お支払いに失敗しました | カードをご確認ください。
    ご請求について | クレジットカードの決済ができませんでした。`),
  invitation: lines(`
    Ann invited you to the Garden workspace | Join now.
    You’re invited: Sam turns 40 | Saturday at eight.
    Invitation: Planning @ Tue 10:00 | Room 2.
    Einladung: Sommerfest | Am Samstag.
    Ann hat dich zu Garten eingeladen | Tritt bei.
    Ann vous invite à rejoindre Jardin | Rejoignez-nous.
    Ann te ha invitado a Jardín | Únete.
    アンさんから招待が届いています | ご参加ください。`),
  person: lines(`
    Ann commented on “Roof plan” | Looks too steep.
    Ann mentioned you in Garden | Have a look.
    You have a new message | Open the app.
    You have 3 unread messages | Open the app.
    Ann shared “Budget” with you | Open it.
    Question about your order 1042 | Blue is sold out.
    Your order 1042 | Hi Kim, I'm afraid the blue one is sold out. Ann
    We got your request | An agent will answer.
    Roof plan | Ann left a comment: too steep.
    Broken lid | ##- Please type your reply above this line -## A new lid is on its way.
    Neue Nachricht von Ann | Hallo!
    Rückfrage zu Ihrer Bestellung | Blau ist aus.
    Ihre Bestellung 1042 | Guten Tag, ich habe leider nur noch Grün.
    Dachplan | Ann hat kommentiert: zu steil.
    Nutzeranfrage zu deiner Anzeige | Ist das Rad noch da?
    Ann vous a écrit | Voir
    Respuesta a tu pregunta | Ver
    Ann a commenté votre document | Trop raide.
    Votre demande n° 1042 | Un nouveau couvercle arrive.
    Votre commande 1042 | Bonjour, je n’ai plus de bleu.
    Ann te ha enviado un mensaje | Hola.
    Consulta sobre tu pedido | No queda azul.
    Tu pedido 1042 | Hola, te escribo porque no queda azul.
    お問い合わせへのご回答 | 新しい蓋をお送りします。
    ご注文の件 | 青は品切れです。
    ご注文について | 山田と申します。青は品切れです。`),
  bounce: lines(`
    Undeliverable: Your order | It could not be delivered.
    Unzustellbar: Ihre Rechnung | Die Adresse gibt es nicht.`),
  reply: lines(`
    Re: Your order 1042 | It left today.
    [Fernway] Re: Broken lid | A new one is coming.
    [#48213] Broken lid | A new one is coming.
    [WEB-17] Footer overlaps | Fixed.
    [fernway/roof] Leak near the chimney (Issue #12) | It drips.
    Automatic reply: Your order | Away until May.
    AW: Ihre Rechnung | Anbei.
    RE : Votre commande | Elle est partie.
    Fwd: Your receipt | See below.`),
};

export const NOTIFICATIONS = lines(`
  Your order has shipped | It arrives on Friday.
  Order #1042 confirmed | Thank you. Postal code 90210.
  Your receipt from Fernway | Total: $12.00
  Your March statement is ready | See it online.
  Your parcel is out for delivery | Between 10 and 12.
  Updates to our terms of service | They apply from May.
  Ihre Bestellung wurde versandt | Sie kommt am Freitag.
  Bestellbestätigung 1042 | Vielen Dank.
  Ihre Mobilfunkrechnung für März | Sie liegt bereit.
  Dein Paket kommt heute | Zwischen 10 und 12 Uhr.
  Votre commande a été expédiée | Elle arrive vendredi.
  Votre commande est confirmée | Merci.
  Votre facture de mars est disponible | Consultez-la.
  Votre colis arrive aujourd’hui | Entre 10 h et 12 h.
  Tu pedido ha sido enviado | Llega el viernes.
  Confirmación de pedido 1042 | Gracias.
  Tu factura de marzo ya está disponible | Consúltala.
  ご注文ありがとうございます | 金曜日にお届けします。
  商品発送のお知らせ | お問い合わせ番号 1234-5678-9012
  3月のご利用明細 | ご覧ください。`);

export const NEWSLETTERS = lines(`
  Five ferns for a dark hall | This week I went looking for shade plants.
  20% off your next order | Use code FERN20 until Sunday.
  Your code for 15% off | Use code 150150 at the till.
  Free shipping this weekend | On everything.
  Die schönsten Farne im Mai | Unsere Auswahl.
  20 % Rabatt auf Ihre Bestellung | Nur bis Sonntag.
  Les fougères du mois | Notre sélection.
  Livraison offerte sur votre commande | Jusqu’à dimanche.
  Los helechos del mes | Nuestra selección.
  Descuento en tu próxima compra | Hasta el domingo.
  今月のおすすめのシダ | 新作が入荷しました。
  ご注文で送料無料キャンペーン | 日曜日まで。`);
