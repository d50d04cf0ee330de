import type { Evidence, NamedFinding } from "../../background/api";
import { t } from "../../texts/translate";
import { describeToken } from "../common/wording";

/** What moved the rating each way, and how far. */
export function Findings({ findings = [] }: { findings: readonly NamedFinding[] | undefined }) {
  const sides = (["junk", "good"] as const).map((side) => ({
    side,
    said: findings.filter(({ pull }) => pull > 0 === (side === "junk")),
  }));
  const strongest = Math.max(...findings.map(({ pull }) => Math.abs(pull)));
  return (
    <>
      {sides.map(
        ({ side, said }) =>
          said.length > 0 && (
            <section key={side} class={side}>
              <h2>{t(`towards_${side}`)}</h2>
              <Bars
                rows={said.map(({ name, pull }) => ({ text: t(`finding_${name}`), pull }))}
                strongest={strongest}
              />
            </section>
          ),
      )}
    </>
  );
}

interface BarsProps {
  rows: readonly { text: string; pull: number }[];
  /** The pull that fills a bar. */
  strongest: number;
}

export function Bars({ rows, strongest }: BarsProps) {
  return (
    <ul class="bars">
      {rows.map(({ text, pull }) => (
        <li key={text}>
          <span class="wraps">{text}</span>
          <meter aria-label={t("clueStrength")} value={Math.abs(pull)} max={strongest} />
        </li>
      ))}
    </ul>
  );
}

export function AllClues({ evidence }: { evidence: readonly Evidence[] }) {
  return (
    <section class="all-clues" aria-label={t("allClues", evidence.length)}>
      <table>
        <thead>
          <tr>
            <th>{t("clue")}</th>
            <th class="number">{t("inGood")}</th>
            <th class="number">{t("inJunk")}</th>
          </tr>
        </thead>
        <tbody>
          {evidence.map((clue, index) => (
            <tr key={index}>
              <td>{describeToken(clue)}</td>
              <td class="number">{Math.round(clue.good).toLocaleString()}</td>
              <td class="number">{Math.round(clue.junk).toLocaleString()}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
