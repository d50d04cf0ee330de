import { expect, test } from "vitest";
import { DAY_MS } from "../../../../src/engine/time";
import { unseenRescuesAmong } from "../../../../src/engine/trails/unseen-rescues";
import { letter } from "../../../support/letters";
import { analysed } from "../made-mail";

const NOW = Date.UTC(2026, 5, 1);
const MINUTE = 60_000;
const ago = (minutes) => NOW - minutes * MINUTE;
const stamp = (minutes) =>
  `Received: from a.test by mx.home.test;\r\n ${new Date(ago(minutes)).toUTCString()} (UTC)`;
const MARK = "X-Spam-Flag: YES";

async function arrival(headers, { after = ago(10), foundAt = NOW, date = new Date(NOW) } = {}) {
  const { delivery } = await analysed(letter({ subject: "Hello", headers, date }));
  return { delivery, position: { after, foundAt } };
}

function rescuedOf(arrivals, before?) {
  const { rescues } = unseenRescuesAmong(arrivals, before);
  return arrivals.map((each) => rescues.includes(each));
}

test.each([
  ["delivered before mail that is there already", true, [stamp(60)]],
  ["delivered after it", false, [stamp(5)]],
  ["overtaken by it on the server", false, [stamp(10.1)]],
  ["held up by a relay", false, [stamp(1), stamp(600)]],
  ["backdated", false, [stamp(1)], new Date(ago(600))],
  ["backdated, from a server that stamps nothing", false, [], new Date(ago(600))],
  ["stamped without a time", false, ["Received: by mx.home.test 1"]],
  ["delivered longer ago than junk is kept", false, [stamp(200 * 24 * 60)]],
  ["that the server marked a while ago", true, [stamp(5), MARK]],
  ["that Microsoft sent to Junk", true, [stamp(5), "X-Microsoft-Antispam-Mailbox-Delivery: ucf:0;dest:J;"]],
  ["that the server marked just now", false, [stamp(0.2), MARK]],
  ["that the server passed", false, [stamp(5), "X-Spam-Status: No, score=1"]],
])("mail %s may have been rescued: %s", async (_, expected, headers, date) => {
  expect(rescuedOf([await arrival(headers, { date })])).toEqual([expected]);
});

test("within one download the order of coming tells, but not between two that are read together", async () => {
  const night = await Promise.all([300, 100, 200, 50].map((at) => arrival([stamp(at)], { after: ago(400) })));
  const foundLater = await arrival([stamp(250)], { after: ago(400), foundAt: NOW + 1000 });
  expect(rescuedOf([...night, foundLater])).toEqual([false, false, true, false, false]);
  expect(unseenRescuesAmong(night).deliveries.latest).toBe(ago(50));
});

test("a stamp from the future casts no doubt on the mail after it", async () => {
  const arrivals = [await arrival([stamp(-600)]), await arrival([stamp(2)])];
  expect(rescuedOf(arrivals)).toEqual([false, false]);
  expect(unseenRescuesAmong(arrivals).deliveries.latest).toBe(ago(2));
});

test("the mark says nothing in an inbox that often gets marked mail", async () => {
  const marked = (days) => ({ latest: 0, marked: days.map((each) => NOW - each * DAY_MS) });
  const one = await arrival([stamp(5), MARK]);
  expect(rescuedOf([one], marked([3, 2]))).toEqual([true]);
  expect(rescuedOf([one], marked([3, 2, 1]))).toEqual([false]);
  expect(rescuedOf([one], marked([50, 40, 1]))).toEqual([true]);
  const many = await Promise.all([9, 8, 7, 6].map((at) => arrival([stamp(at), MARK])));
  expect(rescuedOf(many)).toEqual([false, false, false, false]);
});
