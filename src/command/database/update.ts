import { type Contents, emptyContents, packContents, readContents } from "./contents";
import { replaceFile } from "./replace-file";

/** Changes the database as a whole or not at all, and creates it if need be. Returns what it now holds. */
export async function updateDatabase<Next extends Contents>(
  path: string,
  change: (present: Contents) => Next | Promise<Next>,
): Promise<Next> {
  let next!: Next;
  await replaceFile(path, async () => {
    next = await change(readContents(path) ?? emptyContents());
    return packContents(next);
  });
  return next;
}
