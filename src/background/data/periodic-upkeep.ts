import type { Store } from "../../store/store";
import { reviewInbox } from "../buckets/review-inbox";
import { keepInBounds } from "../runtime/upkeep";
import { backUpIfDue } from "./backup";

export const UPKEEP_ALARM = "upkeep";
export const UPKEEP_EVERY_MINUTES = 6 * 60;

export async function periodicUpkeep(store: Store): Promise<void> {
  await store.tallies.expire(Date.now());
  await keepInBounds(store);
  await backUpIfDue(store);
  await reviewInbox(store);
}
