import type { DayCounts } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Figures } from "../../common/figures";
import { Card } from "../parts/card";

/** What Chaff did, and how often the user put it right. `week` ends with today. */
export function Activity({ week }: { week: readonly DayCounts[] }) {
  return (
    <div class="activity">
      <Period title={t("today")} days={week.slice(-1)} />
      <Period title={t("lastDays", week.length)} days={week} />
    </div>
  );
}

function Period({ title, days }: { title: string; days: readonly DayCounts[] }) {
  const sum = (name: Exclude<keyof DayCounts, "date">) => days.reduce((total, day) => total + day[name], 0);
  const [rescued, missed] = [sum("rescued") + sum("unsureGood"), sum("missed") + sum("unsureJunk")];
  return (
    <Card title={title}>
      <Figures
        figures={(["good", "unsure", "junk"] as const).map((tone) => ({
          label: t(`verdict_${tone}`),
          value: sum(tone),
          tone,
        }))}
      />
      {rescued + missed > 0 ? (
        <a class="corrections" href="#history?show=corrected">
          {t("correctedCounts", rescued, missed)}
        </a>
      ) : (
        <p class="corrections muted">{t("correctedNothing")}</p>
      )}
    </Card>
  );
}
