import type { Bucket, Explanation } from "../../background/api";
import { t } from "../../texts/translate";
import { formatPercent } from "../common/format";
import { bucketName, describeToken } from "../common/wording";
import { Bars } from "./clues";
import { distinctClues } from "./distinct-clues";

const CLUES_SHOWN = 5;

interface Props {
  chances: Explanation["buckets"];
  buckets: readonly Bucket[];
}

/** Each bucket's probability, which opens to show its evidence. */
export function BucketChances({ chances, buckets }: Props) {
  return (
    <div class="chances">
      {chances.map(({ id, probability, evidence }) => (
        <details key={id} name="chances">
          <summary>
            <span>
              <span class="clip">{bucketName(buckets, id)}</span>
              <span>{formatPercent(probability)}</span>
            </span>
          </summary>
          {evidence.length > 0 ? (
            <Bars
              rows={distinctClues(evidence, CLUES_SHOWN).map((clue) => ({
                text: describeToken(clue),
                pull: clue.pull,
              }))}
              strongest={Math.max(...evidence.map(({ pull }) => Math.abs(pull)))}
            />
          ) : (
            <p class="muted">{t("bucketNoClues")}</p>
          )}
        </details>
      ))}
      <p class="row muted" data-chance="none">
        <span class="grow">{t("noBucket")}</span>
        <span>
          {formatPercent(
            Math.max(
              0,
              chances.reduce((rest, { probability }) => rest - probability, 1),
            ),
          )}
        </span>
      </p>
    </div>
  );
}
