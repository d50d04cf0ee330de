import { useEffect } from "preact/hooks";
import { attempt } from "../../common/feedback";
import { undo } from "../../common/teaching";

/** Z belongs to the page and not to its list, which goes with its last row. */
export function useUndoKey(): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const { key, repeat, ctrlKey, metaKey, altKey, target } = event;
      const isTyping = target instanceof Element && target.closest("input, textarea, select, dialog");
      if (key.toLowerCase() !== "z" || ctrlKey || metaKey || altKey || isTyping) return;
      event.preventDefault();
      if (!repeat) void attempt(undo);
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
