import { useState } from "preact/hooks";
import type { DayCounts } from "../../../background/api";
import { t } from "../../../texts/translate";
import { call } from "../../common/client";
import { Figures } from "../../common/figures";
import { formatBytes, formatDay, formatPercent } from "../../common/format";
import { Empty, LoadFailure } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { BarChart } from "../parts/bar-chart";
import { Card } from "../parts/card";

const PERIODS = [7, 30, 90, 365];
const VERDICTS = ["good", "unsure", "junk"] as const;

export function StatisticsPage() {
  const { buckets, status } = useApp();
  const [period, setPeriod] = useState(30);
  const days = useLoad(() => call("dailyCounts", { days: period }), ["history"], [period]);
  const database = useLoad(() => call("database"), ["database"]);

  return (
    <>
      <LoadFailure of={[days, database]} />
      <div class="row">
        <select
          name="period"
          aria-label={t("period")}
          value={period}
          onChange={(event) => setPeriod(Number(event.currentTarget.value))}
        >
          {PERIODS.map((each) => (
            <option key={each} value={each}>
              {t("lastDays", each)}
            </option>
          ))}
        </select>
      </div>
      {days.value && <Charts days={days.value} />}
      {buckets.length > 0 && <BucketFigures />}
      {database.value && (
        <Card title={t("databaseTitle")}>
          <Figures
            figures={[
              { label: t("goodTaught"), value: status.taught.good },
              { label: t("junkTaught"), value: status.taught.junk },
              { label: t("cluesKnown"), value: database.value.entries },
              { label: t("databaseSize"), value: formatBytes(database.value.bytes) },
            ]}
          />
        </Card>
      )}
    </>
  );
}

function Charts({ days }: { days: DayCounts[] }) {
  const valuesOf = (name: Exclude<keyof DayCounts, "date">) => days.map((day) => day[name]);
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const labels = days.map(({ date }) => formatDay(date));
  const mail = VERDICTS.map((tone) => ({ name: t(`verdict_${tone}`), tone, values: valuesOf(tone) }));
  const corrections = [
    { name: t("rescued"), tone: "good", values: valuesOf("rescued") },
    { name: t("missed"), tone: "junk", values: days.map(({ missed, unsureJunk }) => missed + unsureJunk) },
  ] as const;
  const answers = [
    { name: t("menuGood"), tone: "good", values: valuesOf("unsureGood") },
    { name: t("menuJunk"), tone: "junk", values: valuesOf("unsureJunk") },
  ] as const;
  const charts = [
    { title: t("mailPerDay"), series: mail, empty: t("noMailYet") },
    { title: t("corrections"), series: corrections, empty: t("noCorrections") },
    { title: t("unsureAnswers"), series: answers, empty: t("noUnsureAnswers") },
  ];

  return (
    <>
      {charts.map(({ title, series, empty }) => (
        <Card key={title} title={title}>
          {series.some(({ values }) => sum(values) > 0) ? (
            <>
              <Figures
                figures={series.map(({ name, tone, values }) => ({ label: name, tone, value: sum(values) }))}
              />
              <BarChart axis={t("date")} labels={labels} series={series} />
            </>
          ) : (
            <Empty icon="statistics">{empty}</Empty>
          )}
        </Card>
      ))}
    </>
  );
}

function BucketFigures() {
  const { buckets } = useApp();
  return (
    <Card title={t("page_buckets")}>
      <table class="bucket-figures">
        <thead>
          <tr>
            <th>{t("bucket")}</th>
            {(["columnTaught", "columnFiled", "columnCorrected", "columnAccuracy"] as const).map((head) => (
              <th key={head} class="number">
                {t(head)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {buckets.map(({ id, name, colour, taught, filed, corrected }) => (
            <tr key={id}>
              <th scope="row">
                <i class="swatch" style={{ background: colour }} /> {name}
              </th>
              <td class="number">{taught.toLocaleString()}</td>
              <td class="number">{filed.toLocaleString()}</td>
              <td class="number">{corrected.toLocaleString()}</td>
              <td class="number">{filed > 0 ? formatPercent(Math.max(0, 1 - corrected / filed), 1) : "–"}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
