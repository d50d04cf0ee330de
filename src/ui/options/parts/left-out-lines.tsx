import { t } from "../../../texts/translate";
import { Notice } from "../../common/notice";

const MOST_LINES_SHOWN = 200;

/** The lines of a file or text that Chaff did not take. */
export function LeftOutLines({
  lines,
  hint,
}: {
  lines: readonly { line: number; text: string }[];
  hint: string;
}) {
  if (lines.length === 0) return null;
  return (
    <Notice tone="problem">
      <p>{t("linesNotUnderstood", lines.length)}</p>
      <ul class="lines">
        {lines.slice(0, MOST_LINES_SHOWN).map(({ line, text }, index) => (
          <li key={index}>{t("numberedLine", line, text)}</li>
        ))}
      </ul>
      {lines.length > MOST_LINES_SHOWN && <p>{t("andMore", lines.length - MOST_LINES_SHOWN)}</p>}
      <p class="muted">{hint}</p>
    </Notice>
  );
}
