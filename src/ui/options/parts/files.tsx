import { useRef, useState } from "preact/hooks";
import { Button } from "../../common/button";
import { attempt } from "../../common/feedback";

interface Props {
  label: string;
  name: string;
  picks?: "file" | "files" | "directory";
  onPick(files: [File, ...File[]]): unknown;
}

export function FileButton({ label, name, picks = "file", onPick }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const [busy, setBusy] = useState(false);

  async function pick(element: HTMLInputElement): Promise<void> {
    const [first, ...rest] = element.files ?? [];
    // Otherwise picking the same file again would go unnoticed.
    element.value = "";
    if (!first) return;
    setBusy(true);
    await attempt(async () => onPick([first, ...rest]));
    setBusy(false);
  }

  return (
    <>
      <Button aria-busy={busy} onClick={() => input.current?.click()}>
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        name={name}
        hidden
        multiple={picks === "files"}
        {...{ webkitdirectory: picks === "directory" }}
        onChange={(event) => pick(event.currentTarget)}
      />
    </>
  );
}

/** The link is never revoked: nothing says when the user has answered the "Save as" window. */
export function saveFile(file: File): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = file.name;
  link.click();
}
