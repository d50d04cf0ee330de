import { t } from "../../../texts/translate";
import { formatPercent } from "../../common/format";
import { Icon, type IconName } from "../../common/icon";
import { UndoButton } from "../../common/teaching";
import { describeMessages, describeStage } from "../../common/wording";
import { useApp } from "../app-state";
import { isFiltered } from "../settings/account-folders";
import { RetrainButton } from "../training/retrain-notice";

interface State {
  tone: "good" | "unsure" | "problem";
  icon: IconName;
  title: string;
  detail: string;
  link?: "welcome" | "settings";
  offersTraining?: boolean;
}

/** Whether Chaff is at work, in a line. */
export function Health() {
  const { status } = useApp();
  const { tone, icon, title, detail, link, offersTraining } = useHealth();
  return (
    <section class={`row health ${tone}`}>
      <Icon name={icon} />
      <div class="grow wraps" role="status">
        <h2>{title}</h2>
        <p class="muted">{detail}</p>
      </div>
      {link && (
        <a class="button primary" href={`#${link}`}>
          {t(`page_${link}`)}
        </a>
      )}
      {offersTraining && <RetrainButton />}
      {status.undo && <UndoButton last={status.undoDetails} />}
    </section>
  );
}

function useHealth(): State {
  const { status, settings, accounts } = useApp();
  const filtered = accounts.filter((account) => isFiltered(settings, account)).map(({ name }) => name);
  const learned = t("healthLearned", describeMessages(status.taught));
  const halted = { tone: "unsure", icon: "pause", detail: learned } as const;
  if (settings.paused) return { ...halted, title: t("badgePaused") };
  if (filtered.length === 0) return { ...halted, title: t("healthNoAccount"), link: "settings" };
  if (status.stage !== "moving") {
    const detail = describeStage(status);
    return { tone: "unsure", icon: "training", title: t(`health_${status.stage}`), detail, link: "welcome" };
  }
  const detail = `${t("watching", filtered.join(t("listSeparator")))} · ${learned}`;
  if (status.problems.length > 0)
    return { tone: "problem", icon: "problem", title: t("healthProblem"), detail };
  if (!status.decline) return { tone: "good", icon: "good", title: t("healthWorking"), detail };
  const { verdict, before, now } = status.decline;
  const canAnswer = verdict === "unsure" && status.unsureWaiting > 0;
  return {
    tone: "unsure",
    icon: "unsure",
    title: t(`decline_${verdict}`),
    detail: `${t("declineShares", formatPercent(now), formatPercent(before))} ${t(canAnswer ? "declineAnswer" : "declineRetrain")}`,
    offersTraining: !canAnswer,
  };
}
