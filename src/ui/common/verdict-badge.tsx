import type { Verdict } from "../../background/api";
import { t } from "../../texts/translate";
import { Icon } from "./icon";

export function VerdictBadge({ verdict }: { verdict: Verdict }) {
  return (
    <span class={`verdict ${verdict}`}>
      <Icon name={verdict} />
      {t(`verdict_${verdict}`)}
    </span>
  );
}
