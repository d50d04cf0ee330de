import type { Verdict } from "../../background/api";

interface Figure {
  label: string;
  value: number | string;
  tone?: Verdict;
}

/** A row of large numbers, each with its caption. */
export function Figures({ figures }: { figures: readonly Figure[] }) {
  return (
    <dl class="figures">
      {figures.map(({ label, value, tone }) => (
        <div key={label} class={tone}>
          <dt>{label}</dt>
          <dd>{value.toLocaleString()}</dd>
        </div>
      ))}
    </dl>
  );
}
