import type { BucketSorting } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { formatPercent } from "../../common/format";
import { bucketName } from "../../common/wording";
import { useApp } from "../app-state";
import { Card } from "../parts/card";

const CONFUSIONS_SHOWN = 3;
/** With fewer messages, chance alone moves a bucket's share by much. */
const FEW_MESSAGES = 20;

/** How each bucket sorts mail that it was not trained on. */
export function SortingReport({ sorting: { buckets: tests, inbox, unfiled } }: { sorting: BucketSorting }) {
  const { buckets } = useApp();
  const rows = tests.flatMap((test) => {
    const bucket = buckets.find(({ id }) => id === test.id);
    return bucket ? { ...test, name: bucket.name, colour: bucket.colour } : [];
  });
  if (rows.length === 0) return null;
  const confusions = ({ confusedWith }: (typeof rows)[number]): string =>
    confusedWith
      .filter(({ id }) => bucketName(buckets, id))
      .slice(0, CONFUSIONS_SHOWN)
      .map(({ id, count }) => `${bucketName(buckets, id)} (${count.toLocaleString()})`)
      .join(", ");

  return (
    <Card title={t("sortingTitle")} hint={t("sortingHint")}>
      <table class="sorting-report">
        <thead>
          <tr>
            <th>{t("bucket")}</th>
            <th class="number">{t("sortingFiled")}</th>
            <th>{t("sortingConfused")}</th>
            {inbox > 0 && <th class="number">{t("sortingFromInbox")}</th>}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id}>
              <th scope="row">
                <i class="swatch" style={{ background: row.colour }} /> {row.name}
              </th>
              <td class="number">
                {t("sortingShare", formatPercent(row.filed / row.tested), row.filed, row.tested)}
              </td>
              <td>{confusions(row) || "–"}</td>
              {inbox > 0 && (
                <td class="number">
                  {t("sortingShare", formatPercent(row.fromInbox / inbox), row.fromInbox, inbox)}
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {unfiled > 0 && <p class="muted">{plural("sortingUnfiled", unfiled)}</p>}
      {inbox === 0 && <p class="muted">{t("sortingNoInbox")}</p>}
      {rows.some(({ tested }) => tested < FEW_MESSAGES) && (
        <p class="muted">{t("sortingFew", FEW_MESSAGES)}</p>
      )}
    </Card>
  );
}
