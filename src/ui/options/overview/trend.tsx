import type { DayCounts } from "../../../background/api";
import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { formatDay } from "../../common/format";
import { useLoad } from "../../common/use-load";
import { BarChart } from "../parts/bar-chart";
import { Card } from "../parts/card";

const WEEKS = 12;

/** How much of each week's mail needed the user. It shows from the second week on. */
export function Trend() {
  const { value: days = [] } = useLoad(() => call("dailyCounts", { days: 7 * WEEKS }), ["status"]);
  const weeks = Array.from({ length: days.length / 7 }, (_, week) => days.slice(7 * week, 7 * week + 7));
  const first = weeks.findIndex((week) => mailIn(week) > 0);
  const shown = first < 0 ? [] : weeks.slice(first);
  if (shown.length < 2) return null;
  const inHundred = (count: (day: DayCounts) => number): number[] =>
    shown.map((week) =>
      Math.round((100 * week.reduce((sum, day) => sum + count(day), 0)) / (mailIn(week) || 1)),
    );
  return (
    <Card title={t("trendTitle")}>
      <BarChart
        axis={t("trendWeek")}
        labels={shown.map(([day]) => formatDay(day?.date ?? ""))}
        series={[
          { name: t("verdict_unsure"), tone: "unsure", values: inHundred(({ unsure }) => unsure) },
          {
            name: t("trendCorrected"),
            tone: "junk",
            values: inHundred(({ missed, rescued }) => missed + rescued),
          },
        ]}
      />
    </Card>
  );
}

function mailIn(week: readonly DayCounts[]): number {
  return week.reduce((sum, { good, unsure, junk }) => sum + good + unsure + junk, 0);
}
