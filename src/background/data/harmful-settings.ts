// Values that are well-formed, but would have Chaff lose good mail in this profile.
import { ChaffError } from "../../engine/chaff-error";
import type { Settings } from "../../engine/data/settings";
import type { FolderMap } from "../../pipeline/common/folder-map";

type Part = "junkFolderId" | "unsureFolderId";

/** Only what is new is refused, so that a value from a backup does not bar every other change. */
export function refuseHarmful(before: Settings, after: Settings, folders: FolderMap): void {
  const ownAddress = after.trapAddresses.find(
    (address) => folders.ownAddresses.has(address) && !before.trapAddresses.includes(address),
  );
  if (ownAddress) throw new ChaffError("ownAddressAsTrap", ownAddress);

  for (const [part, other] of [
    ["junkFolderId", "unsureFolderId"],
    ["unsureFolderId", "junkFolderId"],
  ] as const) {
    for (const id of chosenAs(after, part).filter((each) => !chosenAs(before, part).includes(each))) {
      const { name, use } = folders.find(id) ?? {};
      const hasOtherUse =
        folders.bucketIn(id) !== undefined ||
        chosenAs(after, other).includes(id) ||
        use === "inbox" ||
        (use === "junk" && part === "unsureFolderId");
      if (hasOtherUse) throw new ChaffError("folderTaken", name);
    }
  }
}

function chosenAs({ accounts }: Settings, part: Part): string[] {
  return Object.values(accounts).flatMap((account) => account[part] ?? []);
}
