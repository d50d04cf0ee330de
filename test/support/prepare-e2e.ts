import { build } from "./build";
import { findDovecot, findThunderbird } from "./programs";

export function setup() {
  findThunderbird();
  findDovecot();
  if (!process.env.SKIP_BUILD) build();
}
