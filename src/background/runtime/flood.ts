import { pause } from "./keep-awake";
import { withStore } from "./tasks";

const LOOK_AGAIN_MS = 1000;
/** A few messages that stall are no flood. */
const FLOOD = 20;

/**
 * Ends when little new mail waits. Work that lists a folder whenever its count changes would otherwise do so after
 * each batch of a flood, which takes longer the more has been moved. It never fails.
 */
export function endOfFlood(): Promise<void> {
  return withStore(async (store) => {
    while (!store.settings.paused && (await store.arrivals.countUntried()) >= FLOOD)
      await pause(LOOK_AGAIN_MS);
  }).catch(() => undefined);
}
