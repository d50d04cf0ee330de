import type { ComponentChildren } from "preact";
import type { Verdict } from "../../../background/api";
import "./bar-chart.css";

interface Series {
  name: string;
  tone: Verdict;
  /** One for each label. */
  values: readonly number[];
}

interface Props {
  /** The head of the column of labels, in the table that screen readers get instead. */
  axis: string;
  labels: readonly string[];
  /** Stacked from the bottom up. */
  series: readonly Series[];
  /** The captions under the bars, evenly spread. By default the first, middle and last label. */
  marks?: readonly string[];
  /** Drawn over the bars. */
  children?: ComponentChildren;
}

export function BarChart({ axis, labels, series, marks, children }: Props) {
  const sums = labels.map((_, index) => series.reduce((sum, { values }) => sum + (values[index] ?? 0), 0));
  const tallest = Math.max(1, ...sums);
  const describe = (label: string, index: number) =>
    [label, ...series.map(({ name, values }) => `${name}: ${values[index]?.toLocaleString()}`)].join("\n");

  return (
    <figure class="chart">
      <div aria-hidden="true">
        <div class="row legend">
          <span class="grow muted">{tallest.toLocaleString()}</span>
          {series.map(({ name, tone }) => (
            <span key={name}>
              <i class={`swatch ${tone}`} /> {name}
            </span>
          ))}
        </div>
        <div class="plot">
          {labels.map((label, index) => (
            <div key={index} class="column" title={describe(label, index)}>
              {series.map(({ name, tone, values }) => {
                const value = values[index] ?? 0;
                return (
                  value > 0 && <i key={name} class={tone} style={{ height: `${(100 * value) / tallest}%` }} />
                );
              })}
            </div>
          ))}
          {children}
        </div>
        <div class="marks muted">
          {(marks ?? [labels[0], labels[labels.length >> 1], labels.at(-1)]).map((mark) => (
            <span key={mark}>{mark}</span>
          ))}
        </div>
      </div>
      <div class="for-screen-readers">
        <table>
          <thead>
            <tr>
              {[axis, ...series.map(({ name }) => name)].map((head) => (
                <th key={head}>{head}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {labels.map(
              (label, index) =>
                sums[index] !== 0 && (
                  <tr key={index}>
                    <th scope="row">{label}</th>
                    {series.map(({ name, values }) => (
                      <td key={name}>{values[index]}</td>
                    ))}
                  </tr>
                ),
            )}
          </tbody>
        </table>
      </div>
    </figure>
  );
}
