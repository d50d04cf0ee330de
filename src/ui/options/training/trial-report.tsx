import { useState } from "preact/hooks";
import type { SelfTest } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { Figures } from "../../common/figures";
import { formatDuration } from "../../common/format";
import { Notice } from "../../common/notice";
import { useApp } from "../app-state";
import { BarChart } from "../parts/bar-chart";
import { ThresholdSliders, type Thresholds } from "../parts/thresholds";
import { countTrial } from "./trial-counts";

const RATINGS = 101;

interface Props {
  result: SelfTest;
  milliseconds: number;
  /** Folds the histogram away. */
  brief?: boolean;
}

export function TrialReport({ result, milliseconds, brief }: Props) {
  const { settings, changeSettings } = useApp();
  const [tried, setTried] = useState<Thresholds | null>(null);
  const thresholds = tried ?? settings;
  const { junkThreshold, unsureThreshold } = thresholds;
  const counts = countTrial(result.histogram, thresholds);
  const isInUse = junkThreshold === settings.junkThreshold && unsureThreshold === settings.unsureThreshold;
  const zone = (from: number, below: number) => ({
    insetInlineStart: `${(100 * from) / RATINGS}%`,
    width: `${(100 * (below - from)) / RATINGS}%`,
  });

  return (
    <>
      <p role="status">
        <b>{t("trialSummary", counts.caught, counts.junk, counts.lost, counts.good)}</b>
      </p>
      <Figures
        figures={[
          { label: t("trialLost"), value: counts.lost },
          { label: t("trialMissed"), value: counts.missed },
          { label: t("trialUnsure"), value: counts.unsure },
          { label: t("trialTime"), value: formatDuration(milliseconds / 1000) },
        ]}
      />
      {result.tooLittle.map((side) => (
        <Notice key={side} tone="info">
          <p>{t(`trialTooLittle_${side}`)}</p>
        </Notice>
      ))}
      <p class="muted">
        {t("trialMethod")} {result.misfiled > 0 && plural("trialMisfiled", result.misfiled)}
      </p>
      <details open={!brief}>
        <summary>{t("tryThresholds")}</summary>
        <div class="stack">
          <BarChart
            axis={t("rating")}
            labels={Array.from({ length: RATINGS }, (_, rating) => t("buttonRating", rating))}
            series={(["good", "junk"] as const).map((tone) => ({
              name: t(`side_${tone}`),
              tone,
              values: result.histogram[tone],
            }))}
          >
            <div class="zone unsure" style={zone(unsureThreshold, junkThreshold)}>
              {t("verdict_unsure")}
            </div>
            <div class="zone junk" style={zone(junkThreshold, RATINGS)}>
              {t("verdict_junk")}
            </div>
          </BarChart>
          <ThresholdSliders value={thresholds} onInput={setTried} />
          <div class="row end">
            <Button
              data-action="use-thresholds"
              disabled={isInUse}
              action={() => changeSettings({ junkThreshold, unsureThreshold })}
            >
              {t("useThresholds")}
            </Button>
          </div>
        </div>
      </details>
    </>
  );
}
