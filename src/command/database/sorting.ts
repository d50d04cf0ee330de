import type { BucketModels } from "../../engine/buckets/counts";
import { missingError } from "./errors";
import type { Sorting, Summary } from "./summary";

/** The buckets of the database at `path`, and what they have learned. */
export async function sortingIn(
  summary: Summary,
  path: string,
): Promise<Pick<Sorting, "buckets"> & { bucketModels: BucketModels }> {
  const { buckets, model, scores } = summary.sorting() ?? (await sortingFromLessons(path));
  const imported = summary.sources.flatMap(({ bucketModel }) => bucketModel ?? []);
  return { buckets, bucketModels: { own: model, imported, scores } };
}

/** Slow, and needed only until the next writer saves the database in today's form. */
async function sortingFromLessons(path: string): Promise<Sorting> {
  const contents = (await import("./contents")).readContents(path);
  if (!contents) throw missingError(path);
  const { buckets, scores } = contents.data;
  return { buckets, scores, model: contents.models.buckets };
}
