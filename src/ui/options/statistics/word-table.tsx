import { useState } from "preact/hooks";
import type { DictionaryRow } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { formatPercent } from "../../common/format";
import { Icon } from "../../common/icon";
import { describeToken } from "../../common/wording";

const COLUMNS = { text: "clue", good: "inGood", junk: "inJunk", probability: "chanceOfJunk" } as const;
type Column = keyof typeof COLUMNS;

export function WordTable({ rows }: { rows: readonly DictionaryRow[] }) {
  const [order, setOrder] = useState<{ by: Column; rising: boolean }>({ by: "probability", rising: false });
  const { by, rising } = order;
  const compare = (a: DictionaryRow, b: DictionaryRow) =>
    by === "text" ? a.text.localeCompare(b.text) : a[by] - b[by];
  const sorted = rows.toSorted((a, b) => (rising ? compare(a, b) : compare(b, a)));
  const direction = rising ? "ascending" : "descending";

  return (
    <div class="word-table">
      <table>
        <thead>
          <tr>
            {(Object.keys(COLUMNS) as Column[]).map((column) => (
              <th
                key={column}
                class={column === "text" ? undefined : "number"}
                aria-sort={column === by ? direction : undefined}
              >
                <Button
                  class="subtle"
                  data-sort={column}
                  onClick={() =>
                    setOrder({ by: column, rising: column === by ? !rising : column === "text" })
                  }
                >
                  {t(COLUMNS[column])}
                  {column === by && <Icon name={rising ? "up" : "down"} />}
                </Button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.map((row, index) => (
            <tr key={index}>
              <td>{describeToken(row)}</td>
              <td class="number">{Math.round(row.good).toLocaleString()}</td>
              <td class="number">{Math.round(row.junk).toLocaleString()}</td>
              <td class="number">{formatPercent(row.probability)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
