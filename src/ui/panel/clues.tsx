import type { Evidence, Label } from "../../background/api";
import { t } from "../common/i18n";
import { describeToken } from "../common/wording";
import { type Clue, distinctClues } from "./distinct-clues";

export function StrongestClues({ evidence, eachWay }: { evidence: readonly Evidence[]; eachWay: number }) {
  const strongest = Math.abs(evidence[0]?.pull ?? 0);
  const sides: [Label, Evidence[]][] = [
    ["junk", evidence.filter(({ pull }) => pull > 0)],
    ["good", evidence.filter(({ pull }) => pull < 0)],
  ];
  return (
    <>
      {sides.map(
        ([side, clues]) =>
          clues.length > 0 && (
            <section key={side} class={side}>
              <h2>{t(`towards_${side}`)}</h2>
              <ClueBars clues={distinctClues(clues, eachWay)} strongest={strongest} />
            </section>
          ),
      )}
    </>
  );
}

interface BarsProps {
  clues: readonly Clue[];
  /** The pull that fills a bar. */
  strongest: number;
}

export function ClueBars({ clues, strongest }: BarsProps) {
  return (
    <ul class="bars">
      {clues.map((clue) => {
        const text = describeToken(clue);
        return (
          <li key={text}>
            <span class="clip" title={text}>
              {text}
            </span>
            <meter aria-label={t("clueStrength")} value={Math.abs(clue.pull)} max={strongest} />
          </li>
        );
      })}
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
