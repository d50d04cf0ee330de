// package.json pins 1.5.1: version 1.6 crashes Node 20 as it loads.
declare module "fs-native-extensions" {
  /** Waits for an exclusive lock on the whole file, which lasts until the descriptor is closed. */
  export function waitForLockSync(descriptor: number): void;
}
