import { expect, test } from "vitest";
import { mbox } from "../support/command";
import { chaff, good, JUNK_MBOX, json, junk, newPath, ok, trained } from "./support/chaff";

function withLists(database = trained()) {
  const use = (args, input?) => ok(["-d", database, ...args], input);
  const isOn = (address, ...flags) => use(["-e", address, ...flags]) === "YES\n";
  return { database, use, isOn };
}

const ANN = { from: "Ann <Ann@friends.test>", headers: ["Return-Path: <bounce@friends.test>"] };

test("-e adds, asks for and removes an address or a domain", () => {
  const { database, use, isOn } = withLists(newPath());
  use(["-e", "Ann@Friends.test", "-M"]);
  use(["--email-only", "@club.test", "--mark-nonspam"]);
  expect(["ann@friends.test", "bob@club.test", "bob@friends.test"].map((each) => isOn(each))).toEqual([
    true,
    true,
    false,
  ]);
  expect(chaff(["-d", database, "-te", "ann@friends.test"])).toMatchObject({ status: 0, out: "" });
  use(["-e", "ann@friends.test", "-m"]);
  expect(use(["-e", "ann@friends.test"])).toBe("NO\n");
  expect(chaff(["-d", database, "-te", "ann@friends.test"])).toMatchObject({ status: 1, out: "" });
  expect(chaff(["-d", database, "-Me", "ann"])).toMatchObject({
    status: 2,
    error: expect.stringContaining('"ann"'),
  });
});

test("an entry moves between the lists, and the command says so", () => {
  const { database, use, isOn } = withLists();
  const listsOf = (address) => [isOn(address), isOn(address, "-y")];
  use(["-ymm", "-e", "ann@friends.test"]);
  expect(use(["-Me", "ann@friends.test"])).toBe(
    "Moved ann@friends.test from the deny-list to the allow-list.\n",
  );
  expect(listsOf("ann@friends.test")).toEqual([true, false]);
  expect(json(["-d", database, "-ymm", "-e", "ann@friends.test"]).moved).toEqual(["ann@friends.test"]);
  expect(use(["-aM"], good("One", ANN))).toContain("Moved ann@friends.test");
  expect(use(["-ay"], junk("Two", ANN))).toMatch(/^X-Spam: NO/);
});

test("training allows no sender whom the user has denied or taken off the allow-list", () => {
  const { use, isOn } = withLists();
  use(["-ymm", "-e", "ann@friends.test"]);
  use(["-Me", "bounce@friends.test"]);
  use(["-me", "bounce@friends.test"]);
  use(["-aT", JUNK_MBOX, newPath(mbox([good("One", ANN)]))]);
  expect([isOn("ann@friends.test"), isOn("ann@friends.test", "-y"), isOn("bounce@friends.test")]).toEqual([
    false,
    true,
    false,
  ]);
});

test("an international address is removed in its other spelling", () => {
  const { use, isOn } = withLists();
  use(["-Me", "eva@müller.test"]);
  use(["-me", "eva@xn--mller-kva.test"]);
  expect(isOn("eva@müller.test")).toBe(false);
});

test("-e MSG takes From and its own Return-Path, and teaches nothing", () => {
  const { database, use, isOn } = withLists();
  const message = junk("Hello", ANN);
  use(["-e", "MSG", "-M"], message);
  expect([isOn("ann@friends.test"), isOn("bounce@friends.test")]).toEqual([true, true]);
  expect([use(["-e", "MSG"], message), use(["-e", "MSG"], junk())]).toEqual(["YES\n", "NO\n"]);
  expect(use(["-ar"], message)).toMatch(/^X-Spam: NO\nX-Spam-Rating: 0\n/);
  expect(json(["-d", database], message)).toMatchObject({ verdict: "junk", reason: { kind: "model" } });
});

test("teaching with -a keeps the allow-list, except for a forged sender", () => {
  const { use, isOn } = withLists();
  use(["-M"], good("One", ANN));
  const forged = ["Authentication-Results: mx.home.test; dmarc=fail header.from=friends.test"];
  use(["-aM"], good("Two", { ...ANN, headers: forged }));
  expect(isOn("ann@friends.test")).toBe(false);
  use(["-aM"], good("Three", ANN));
  expect([isOn("ann@friends.test"), isOn("bounce@friends.test")]).toEqual([true, true]);
  use(["-am"], junk("Four", ANN));
  expect([isOn("ann@friends.test"), isOn("bounce@friends.test")]).toEqual([false, false]);
});

test("-aT allows the senders of the good mail", () => {
  const { use, isOn } = withLists(newPath());
  use(["-aT", JUNK_MBOX, newPath(mbox([good("One", ANN)]))]);
  expect([isOn("ann@friends.test"), isOn("bounce@friends.test"), isOn("promo1@deals.test")]).toEqual([
    true,
    true,
    false,
  ]);
});

test("the deny-list changes only with a doubled mark, and counts only with -y", () => {
  const { database, use, isOn } = withLists();
  use(["-ym"], junk("One", ANN));
  expect(chaff(["-d", database, "-yme", "ann@friends.test"]).error).toContain("twice");
  expect(isOn("ann@friends.test", "-y")).toBe(false);
  use(["-y", "-m", "-m"], junk("Two", ANN));
  expect([isOn("ann@friends.test", "-y"), isOn("ann@friends.test")]).toEqual([true, false]);
  expect(use(["-yr"], good("Three", ANN))).toMatch(/^X-Spam: YES\nX-Spam-Rating: 100\n/);
  expect(use(["-a"], good("Four", ANN))).toMatch(/^X-Spam: NO/);
  use(["-yMM", "-e", "ann@friends.test"]);
  expect([isOn("ann@friends.test", "-y"), isOn("bounce@friends.test", "-y")]).toEqual([false, true]);
});

test("an allowed address beats a denied domain, also from a shared database", () => {
  const shared = withLists(newPath());
  shared.use(["-ymm", "-e", "@friends.test"]);
  const { use } = withLists();
  use(["-Me", "ann@friends.test"]);
  const verdictOn = (from) => use(["-ay", "-g", shared.database], good("Hello", { from })).split("\n")[0];
  expect([verdictOn("ann@friends.test"), verdictOn("bob@friends.test")]).toEqual([
    "X-Spam: NO",
    "X-Spam: YES",
  ]);
});

test("-E puts a file of addresses on a list", () => {
  const { use, isOn } = withLists();
  use(["-aE", newPath("Name,E-mail Address\nAnn,ann@friends.test\n")]);
  use(["-yE", newPath("@deals.test\n")]);
  expect([isOn("ann@friends.test"), isOn("x@deals.test", "-y"), isOn("x@deals.test")]).toEqual([
    true,
    true,
    false,
  ]);
});

test("-E takes from SpamAssassin's settings only the entries of the list that is named", () => {
  const { database, isOn } = withLists();
  const settings = newPath("whitelist_from ann@friends.test\nblacklist_from pest@deals.test\n");
  expect(chaff(["-d", database, "-yE", settings]).status).toBe(0);
  expect([isOn("pest@deals.test", "-y"), isOn("ann@friends.test", "-y")]).toEqual([true, false]);
});

test("-y -e takes a name, a domain with all below it and a suffix, and the allow-list only the domain", () => {
  const { database, use, isOn } = withLists();
  for (const entry of ["name:Prize  DESK", "@*.bücher.test", "@*.bond"]) use(["-y", "-e", entry, "-mm"]);
  const senders = ["Prize Desk <a@b.test>", "a@shop.xn--bcher-kva.test", "a@b.bond", "Prize <a@bond.test>"];
  const verdicts = senders.map((from) => chaff(["-d", database, "-yt"], good("Hello", { from })).status);
  expect(verdicts).toEqual([1, 1, 1, 0]);
  expect(["name:prize desk", "a@b.c.bond", "@*.test"].map((each) => isOn(each, "-y"))).toEqual([
    true,
    true,
    false,
  ]);

  use(["-e", "@*.club.test", "-M"]);
  expect(isOn("bob@lists.club.test")).toBe(true);
  for (const entry of ["name:Ann", "@*.co.uk"]) {
    expect(chaff(["-d", database, "-Me", entry])).toMatchObject({
      status: 2,
      error: expect.stringContaining("deny-list"),
    });
  }
});
