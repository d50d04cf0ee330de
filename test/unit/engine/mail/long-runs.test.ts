import { expect, test } from "vitest";
import { asciiSpelling } from "../../../../src/engine/mail/domain-spellings";
import { organisationOf } from "../../../../src/engine/senders/own-hops";

test("hosts are read alike once Node has optimised the code, as in a long training", () => {
  const results = new Set();
  for (let n = 0; n < 50_000; n++) {
    results.add(asciiSpelling("ann@bücher.example")).add(organisationOf("\xe4\xb8\xad"));
  }
  expect([...results]).toEqual(["ann@xn--bcher-kva.example", "\xe4\xb8\xad"]);
});
