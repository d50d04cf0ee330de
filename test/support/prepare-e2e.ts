import { build } from "./build";
import { findDovecot, findThunderbird } from "./programs";

export function setup() {
  findThunderbird();
  findDovecot();
  build();
}
