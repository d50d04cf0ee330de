import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";

interface ChoiceProps {
  /** A radio button needs the `name` of its group. */
  type?: "checkbox" | "radio";
  name?: string;
  value?: string;
  label: string;
  hint?: string;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
}

export function Choice({ type = "checkbox", label, hint, checked, onChange, ...attributes }: ChoiceProps) {
  // The box shows `checked` and nothing else, also where the owner turns the change down.
  const [, redraw] = useState({});
  return (
    <label class="choice">
      <input
        type={type}
        checked={checked}
        onChange={(event) => {
          onChange(event.currentTarget.checked);
          redraw({});
        }}
        {...attributes}
      />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

interface FieldProps {
  label: string;
  hint?: string;
  /** Puts the control under the label instead of beside it. */
  wide?: boolean;
  children(id: string): ComponentChildren;
}

export function Field({ label, hint, wide, children }: FieldProps) {
  const id = useId();
  return (
    <div class={wide ? "stack tight" : "field"}>
      <label for={id}>
        {label}
        {hint && <small>{hint}</small>}
      </label>
      {children(id)}
    </div>
  );
}

/** What the user is typing or dragging. It gives way whenever `saved` changes. */
export function useDraft<Value>(saved: Value): [Value, (draft: Value) => void] {
  const [edit, setEdit] = useState({ over: saved, draft: saved });
  if (edit.over !== saved) setEdit({ over: saved, draft: saved });
  return [edit.over === saved ? edit.draft : saved, (draft) => setEdit({ over: saved, draft })];
}

interface SearchProps {
  label: string;
  value: string;
  onInput(value: string): void;
}

export function Search({ label, value, onInput }: SearchProps) {
  return (
    <input
      type="search"
      class="grow"
      aria-label={label}
      placeholder={label}
      value={value}
      maxLength={200}
      onInput={(event) => onInput(event.currentTarget.value)}
    />
  );
}
