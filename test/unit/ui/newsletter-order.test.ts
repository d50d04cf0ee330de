import { expect, test } from "vitest";
import { arranged } from "../../../src/ui/options/senders/newsletter-order";

const ALL = [
  { sender: "Daily Mill", subject: "Flour", came: 90, read: 80 },
  { sender: "Fernway", subject: "Boots", came: 40, read: 1 },
  { sender: "Night Sky", subject: "Comets", came: 3, read: 0 },
  { sender: "Rowing Club", subject: "Boats at night", came: 5, read: 0 },
];

test.each([
  ["unread", "", ["Fernway", "Daily Mill", "Rowing Club", "Night Sky"]],
  ["neverRead", "", ["Rowing Club", "Night Sky", "Fernway", "Daily Mill"]],
  ["volume", "", ["Daily Mill", "Fernway", "Rowing Club", "Night Sky"]],
  ["volume", "NIGHT", ["Rowing Club", "Night Sky"]],
  ["volume", " night club", ["Rowing Club"]],
])("by %s and the search %j, the newsletters are %j", (order, search, senders) => {
  expect(arranged(ALL, search, order).map(({ sender }) => sender)).toEqual(senders);
});
