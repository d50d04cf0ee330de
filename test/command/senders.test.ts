import { expect, test } from "vitest";
import { mbox } from "../support/command";
import { GOOD_MBOX, good, JUNK_MBOX, json, junk, newPath, ok, trained } from "./support/chaff";

function newUser() {
  const database = trained();
  const use = (args, input?) => ok(["-d", database, ...args], input);
  return {
    use,
    rate: (message) => json(["-d", database, "-ay"], message),
    isAllowed: (address) => use(["-e", address]) === "YES\n",
  };
}

const masked = (writer) => ({
  from: `"${writer} [via Veil]" <q7r@veil.test>`,
  headers: ["Authentication-Results: mx.home.test; dmarc=pass"],
});

test("teaching lists the writer behind an alias, and not the alias", () => {
  const { use, rate } = newUser();
  use(["-aM"], good("Order", masked("shop@oars.test")));
  use(["-ymm"], junk("Prize", masked("win@prize.test")));
  const reasonFor = (writer) => rate(good("Next", masked(writer))).reason;
  expect(["shop@oars.test", "win@prize.test", "new@else.test"].map(reasonFor)).toEqual([
    { kind: "list", list: "allow", pattern: "shop@oars.test" },
    { kind: "list", list: "deny", pattern: "win@prize.test" },
    { kind: "model" },
  ]);
});

test("training allows none of the user's own addresses, without a backup that names them", () => {
  const { use, isAllowed } = newUser();
  const kept = [
    good("Note to self", { from: "me@home.test", to: "me@home.test" }),
    good("Copy", { from: "me@work.test", to: "pal@abroad.test" }),
    good("Minutes", { from: "me@club.test", to: "board@club.test" }),
    good("Hello", { from: "pal@abroad.test", headers: ["Delivered-To: me@club.test"] }),
  ];
  const sent = good("Hello", { from: "me@work.test", to: "pal@abroad.test" });
  use(["-aT", JUNK_MBOX, newPath(mbox(kept)), "--sent", newPath(mbox([sent]))]);
  expect(["me@home.test", "me@work.test", "me@club.test", "pal@abroad.test"].filter(isAllowed)).toEqual([
    "pal@abroad.test",
  ]);
});

test("an automatic reply in the sent mail makes no sender trusted", () => {
  const { use } = newUser();
  const sent = [
    good("Away", { from: "me@home.test", to: "win@prize.test", headers: ["Auto-Submitted: auto-replied"] }),
    good("Hello", { from: "me@home.test", to: "pal@abroad.test" }),
  ];
  use(["-T", JUNK_MBOX, GOOD_MBOX, "--sent", newPath(mbox(sent))]);
  const isWrittenTo = (from) => use(["--explain"], good("Hi", { from })).includes("You have written to");
  expect(["win@prize.test", "pal@abroad.test"].filter(isWrittenTo)).toEqual(["pal@abroad.test"]);
});
