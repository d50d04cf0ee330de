import type { UndoDetails } from "../../../background/api";
import { UndoButton } from "../../common/teaching";
import { useApp } from "../app-state";

/** Stands below what it restores, so that its coming moves nothing under the pointer. */
export function UndoRow({ only }: { only?: UndoDetails["action"] }) {
  const last = useApp().status.undoDetails;
  if (!last || (only && last.action !== only)) return null;
  return (
    <div class="row end">
      <UndoButton last={last} />
    </div>
  );
}
