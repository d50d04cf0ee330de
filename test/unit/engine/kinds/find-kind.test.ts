import { describe, expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { glanceAt } from "../../../../src/engine/kinds/glance";
import { letter } from "../../../support/letters";
import { NEWSLETTERS, NOTIFICATIONS, STAYING } from "./samples";

const BULK = ["List-Unsubscribe: <https://fernway.test/leave>", "Precedence: bulk", "Feedback-ID: 1:fernway"];
const NO_REPLY = "Fernway <no-reply@fernway.test>";
const ORDER = { subject: "Your order 1042", body: "It leaves on Friday." };

const read = (raw) => analyse(new TextEncoder().encode(raw), { ignoredWords: [] });
async function found(options) {
  const { kind, kindReason } = await read(letter({ from: NO_REPLY, ...options }));
  return [kind, kindReason];
}

describe.each(Object.entries(STAYING))("what stays for the reason %s", (reason, samples) => {
  test.each(samples)("%s: %s", async (subject, body) => {
    expect(await found({ subject, body, headers: BULK })).toEqual([null, reason]);
    expect(await found({ subject, body })).toEqual([null, reason]);
  });
});

test.each(NOTIFICATIONS)("a notification, with or without bulk headers: %s", async (subject, body) => {
  expect((await found({ subject, body }))[0]).toBe("notification");
  expect((await found({ subject, body, headers: BULK }))[0]).toBe("notification");
});

test.each(NEWSLETTERS)("a newsletter: %s", async (subject, body) => {
  expect(await found({ subject, body, headers: BULK })).toEqual(["newsletter", "bulk"]);
});

test.each([...NOTIFICATIONS, ...NEWSLETTERS])(
  "the same words from a person have no kind: %s",
  async (subject, body) => {
    for (const from of [
      "Ann Reed <ann@fernway.test>",
      "Fernway <fernway@gmail.com>",
      "Ann via Fernway <no-reply@fernway.test>",
    ])
      expect((await found({ subject, body, from, headers: ["Feedback-ID: 1:relay"] }))[0], from).toBeNull();
  },
);

test.each([
  ["In-Reply-To: <1@home.test>", "reply"],
  ["References: <1@home.test>", "reply"],
  ["Auto-Submitted: auto-replied", "reply"],
  ["Reply-To: support+id1042@fernway.test", "reply"],
  ["X-Zendesk-From-Account-Id: 1", "reply"],
  ["X-GitLab-Project: roof", "reply"],
  ["List-Post: <mailto:ferns@lists.test>", "discussion"],
  ["Mailing-List: list ferns@lists.test", "discussion"],
  ["Sender: owner-ferns@lists.test", "discussion"],
  ["User-Agent: Mozilla Thunderbird", "person"],
  ["Thread-Topic: Your order", "person"],
  ["X-Failed-Recipients: kim@vale.test", "bounce"],
])("the header %s outweighs bulk headers and words", async (header, reason) => {
  expect(await found({ ...ORDER, headers: [header, ...BULK] })).toEqual([null, reason]);
});

test.each([
  [["List-Post: NO", "X-Mailman-Version: 2.1"]],
  [["List-Post: <https://fernway.test/p/ferns>", "References: <post-1@fernway.test>"]],
])("a list that only its owner writes to is a newsletter: %s", async (headers) => {
  expect(await found({ subject: "Ferns", headers: [...headers, ...BULK] })).toEqual(["newsletter", "bulk"]);
});

test("a shop's address that a person may type from needs a sign of a program", async () => {
  const from = "Fernway <orders@fernway.test>";
  expect(await found({ ...ORDER, from })).toEqual([null, "doubt"]);
  expect(await found({ ...ORDER, from, headers: ["X-SG-EID: 1"] })).toEqual(["notification", "transaction"]);
});

test("without list headers, the footer makes a newsletter", async () => {
  expect(await found({ subject: "Ferns", body: "Lovely." })).toEqual([null, "doubt"]);
  expect(await found({ subject: "Ferns", body: "Lovely. Unsubscribe" })).toEqual(["newsletter", "footer"]);
});

test("List-Unsubscribe alone does not make a short note a newsletter", async () => {
  const note = { subject: "Fernway", headers: [BULK[0]] };
  expect(await found({ ...note, body: "Tap here." })).toEqual([null, "doubt"]);
  expect(await found({ ...note, subject: "Ferns weekly" })).toEqual(["newsletter", "bulk"]);
  for (const body of ["Tap here. Unsubscribe", "Ferns are 20% off.", "Ferns like shade. ".repeat(100)])
    expect(await found({ ...note, body })).toEqual(["newsletter", "bulk"]);
});

test("a bounce and a calendar have no kind", async () => {
  const bounce = { ...ORDER, from: "MAILER-DAEMON@mx.test", headers: ["Auto-Submitted: auto-generated"] };
  expect(await found(bounce)).toEqual([null, "bounce"]);
  const event = letter({
    ...ORDER,
    from: NO_REPLY,
    body: "BEGIN:VCALENDAR\r\nMETHOD:REQUEST\r\nEND:VCALENDAR",
  });
  expect(await read(event.replace("text/plain", "text/calendar"))).toMatchObject({
    kind: null,
    kindReason: "invitation",
  });
});

test("a code is found behind styles, padding and long links", async () => {
  const body = `<style>${"p{margin:0}".repeat(500)}</style><p>${"&zwnj;&nbsp;".repeat(900)}</p>
    <p>https://fernway.test/${"x".repeat(900)}</p><p>Your sign-in\r\ncode</p><h1>4829</h1>`;
  const raw = letter({ subject: "Fernway", from: NO_REPLY, body, headers: BULK });
  expect(await read(raw.replace("text/plain", "text/html"))).toMatchObject({
    kind: null,
    kindReason: "access",
  });
});

test("advice on passwords far down does not keep a receipt in the inbox", async () => {
  const body = `${"One fern, potted. ".repeat(80)} Never share your verification code.`;
  expect(await found({ ...ORDER, body })).toEqual(["notification", "transaction"]);
});

test("what stays at a glance has no kind when it is read, whatever its text", async () => {
  const subjects = [...Object.values(STAYING).flat(), ...NOTIFICATIONS, ...NEWSLETTERS].map(
    ([subject]) => subject,
  );
  const staying = subjects.filter(
    (subject) => glanceAt({ address: "no-reply@fernway.test", name: "Fernway", subject }).stays,
  );
  expect(staying.length).toBeGreaterThan(70);
  for (const subject of staying)
    expect((await found({ ...ORDER, subject, headers: BULK }))[0], subject).toBeNull();
});
