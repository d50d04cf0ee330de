import { build } from "./build";
import { findDovecot, findDovecotWithSieve, findThunderbird } from "./programs";

export function setup() {
  findThunderbird();
  findDovecot();
  findDovecotWithSieve();
  if (!process.env.SKIP_BUILD) build();
}
