import type { Settings } from "../../../background/api";
import { t } from "../../common/i18n";
import { Field } from "./fields";

export type Thresholds = Pick<Settings, "junkThreshold" | "unsureThreshold">;

interface Props {
  value: Thresholds;
  onInput(value: Thresholds): void;
  /** When a slider is let go. */
  onChange?(value: Thresholds): void;
}

/** Each slider stops at the other, so unsure never starts above junk. */
export function ThresholdSliders({ value, onInput, onChange }: Props) {
  function moved(name: keyof Thresholds, to: number): Thresholds {
    const { junkThreshold, unsureThreshold } = value;
    return name === "junkThreshold"
      ? { junkThreshold: Math.max(to, unsureThreshold), unsureThreshold }
      : { junkThreshold, unsureThreshold: Math.min(to, junkThreshold) };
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
