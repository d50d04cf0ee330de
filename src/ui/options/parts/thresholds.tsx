import type { Settings } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Field } from "./fields";

export type Thresholds = Pick<Settings, "junkThreshold" | "unsureThreshold">;

interface Props {
  value: Thresholds;
  onInput(value: Thresholds): void;
  /** When a slider is let go. */
  onChange?(value: Thresholds): void;
}

/** Each slider pushes the other along, so unsure never starts above junk, and lets it return as far as it came. */
export function ThresholdSliders({ value, onInput, onChange }: Props) {
  function moved(name: keyof Thresholds, to: number): Thresholds {
    const other = name === "junkThreshold" ? "unsureThreshold" : "junkThreshold";
    // The way back may be taken on another day.
    const pushedFrom = value[name] === value[other] && Number(localStorage.getItem(other));
    const home = pushedFrom || value[other];
    localStorage.setItem(other, String(home));
    localStorage.removeItem(name);
    return { [name]: to, [other]: (name === "junkThreshold" ? Math.min : Math.max)(to, home) } as Thresholds;
  }

  return (
    <>
      {(["junkThreshold", "unsureThreshold"] as const).map((name) => (
        <Field key={name} label={t(`setting_${name}`)} hint={t(`hint_${name}`)}>
          {(id) => (
            <span class={name === "junkThreshold" ? "slider junk" : "slider unsure"}>
              <input
                id={id}
                name={name}
                type="range"
                min={1}
                max={100}
                value={value[name]}
                onInput={(event) => onInput(moved(name, event.currentTarget.valueAsNumber))}
                onChange={(event) => onChange?.(moved(name, event.currentTarget.valueAsNumber))}
              />
              <b aria-hidden="true">{value[name]}</b>
            </span>
          )}
        </Field>
      ))}
    </>
  );
}
