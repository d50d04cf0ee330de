// The command has the table of organisations in a file of its own, which it reads a page at a time.
import { expect, test } from "vitest";
import { good, json, ok, trained } from "./support/chaff";

test("a well-known name from elsewhere gets a warning", () => {
  const database = ["-d", trained()];
  const from = (name) => good("Your account", { from: `${name} <desk@quietmeadow.example>` });
  expect(ok([...database, "--explain"], from("Barclays Security Team"))).toContain(
    "Warning: This says it is from Barclays, but came from quietmeadow.example.",
  );
  expect(ok(database, from("Service client Credit Agricole"))).toContain(
    "\nX-Chaff-Warning: organisation; known=Cr%C3%A9dit%20Agricole; actual=quietmeadow.example\n",
  );
  expect(json(database, from("Chase Miller")).warnings).toEqual([]);
});

test("a well-known domain that fails its check gets a warning", () => {
  const headers = ["Authentication-Results: mx.home.test; dmarc=fail"];
  expect(
    ok(["-d", trained(), "--explain"], good("Your account", { from: "info@barclays.co.uk", headers })),
  ).toContain("Warning: This says it is from Barclays at barclays.co.uk, but failed the server");
});
