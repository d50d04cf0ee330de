import { keepInBounds } from "../../pipeline/common/upkeep";
import { reviewInbox } from "../../pipeline/training/bucket-lessons";
import type { AddOn } from "../runtime/add-on";
import { backUpIfDue } from "./backup";

export const UPKEEP_ALARM = "upkeep";
export const UPKEEP_EVERY_MINUTES = 6 * 60;

export async function periodicUpkeep(pipeline: AddOn): Promise<void> {
  await pipeline.records.tallies.expire(Date.now());
  await keepInBounds(pipeline);
  await backUpIfDue(pipeline);
  await reviewInbox(pipeline);
}
