import { type Contents, emptyContents, packContents, readContents } from "./contents";
import { replaceFile } from "./replace-file";

/** Changes the database as a whole or not at all, and creates it if need be. Returns what it now holds. */
export async function updateDatabase(
  path: string,
  change: (present: Contents) => Contents | Promise<Contents>,
): Promise<Contents> {
  let next = emptyContents();
  await replaceFile(path, async () => {
    next = await change(readContents(path) ?? next);
    return packContents(next);
  });
  return next;
}
