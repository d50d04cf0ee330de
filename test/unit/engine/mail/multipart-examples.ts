// Each message shows the word "seen" and no other. The rendering test holds Thunderbird to the same.
import { htmlMail as html, mail, multipart } from "../made-mail";

const part = (type, text, ...headers) => mail([`Content-Type: ${type}`, ...headers], text);
const plain = (text) => part("text/plain", text);
const withId = (id, text) => part("text/html", text, `Content-ID: <${id}@a.test>`);
const ATTACHED = "Content-Disposition: attachment";

export const MULTIPARTS = {
  "the last of two HTML alternatives": multipart("alternative", [html("unseen"), html("seen")]),
  "the last of two plain alternatives": multipart("alternative", [plain("unseen"), plain("seen")]),
  "HTML before its plain alternative": multipart("alternative", [html("seen"), plain("unseen")]),
  "HTML before an unknown kind": multipart("alternative", [html("seen"), part("text/x-amp-html", "unseen")]),
  "HTML before a multipart": multipart("alternative", [html("seen"), multipart("related", [html("unseen")])]),
  "a multipart before plain text": multipart("alternative", [
    multipart("related", [html("seen")]),
    plain("unseen"),
  ]),
  "enriched text": multipart("alternative", [plain("unseen"), part("text/enriched", "<bold>seen</bold>")]),
  "the first related part": multipart("related", [html("seen"), withId("b", "unseen")]),
  "the related part named as the start": multipart(
    'related; start="<b@a.test>"',
    [withId("a", "unseen"), withId("b", "seen")],
    "r",
  ),

  "text after attached text": multipart("mixed", [part("text/plain", "unseen", ATTACHED), plain("seen")]),
  "a named inline text": multipart("mixed", [html(""), part("application/octet-stream; name=a.txt", "seen")]),
  "an attached message": multipart("mixed", [html(""), part("message/rfc822", plain("seen"), ATTACHED)]),
  "what is signed": multipart("signed", [plain("seen"), plain("unseen")]),
  "what lies before the last boundary": part(
    "multipart/mixed; boundary=b",
    "unseen\n--b\n\nseen\n--b--\n--b\n\nunseen",
  ),
};
