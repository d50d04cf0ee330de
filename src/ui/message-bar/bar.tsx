import type { ComponentChildren } from "preact";
import type { BarRequest, BarState, BarVerdict, Warning } from "../../background/api";
import { type MessageKey, t } from "../../texts/translate";
import { describeFollowUp } from "../../texts/undoing";
import { Icon, type IconName } from "../common/icon";
import { barSentence } from "./sentence";

const LOOKS: Record<BarVerdict["kind"], { tone: string; icon: IconName; title: MessageKey }> = {
  junk: { tone: "junk", icon: "junk", title: "verdict_junk" },
  unsure: { tone: "unsure", icon: "unsure", title: "verdict_unsure" },
  maybeGood: { tone: "good", icon: "good", title: "maybeNotJunk" },
  warned: { tone: "unsure", icon: "problem", title: "barForgedTitle" },
};

/** What the user says by calling a message good in spite of its warning. */
const GOOD_LABELS: Record<Warning["kind"], MessageKey> = {
  name: "barSamePerson",
  lookAlike: "barSamePerson",
  authentication: "menuGood",
  organisation: "barGenuine",
  disowned: "barGenuine",
};

interface Props {
  state: BarState;
  /** Why the last click failed. */
  problem: string | null;
  /** Where the link leads whose click was held. */
  heldLink: string | null;
  send(request: BarRequest): void;
}

export function Bar({ state: { messageId, verdict, undo }, problem, heldLink, send }: Props) {
  const button = (request: BarRequest, label: string, icon?: IconName): ComponentChildren => (
    <button
      key={request.bar}
      type="button"
      data-action={request.bar}
      // The second click of a double click would answer for the next message.
      onClick={(event) => event.isTrusted && event.detail < 2 && send(request)}
      onKeyDown={(event) => {
        if (event.key !== " " || !event.isTrusted) return;
        // Thunderbird would take the key, and go to the next unread message.
        event.preventDefault();
        if (!event.repeat) send(request);
      }}
    >
      {icon && <Icon name={icon} />}
      {label}
    </button>
  );
  const undoButton = button({ bar: "undo" }, t("undo"), "undo");
  const look = verdict && LOOKS[verdict.kind];
  const warning = verdict?.decision.warnings?.[0];
  const goodLabel = warning ? GOOD_LABELS[warning.kind] : "menuGood";
  const undoesVerdict = verdict !== null && undo?.ofThisMessage === true && !undo.also;

  return (
    <section lang={t("language")} aria-label={t("extensionName")}>
      {verdict && look && (
        <Line tone={look.tone} icon={look.icon} title={t(look.title)} text={barSentence(verdict)}>
          {verdict.offers.map((label) =>
            button({ bar: label, messageId }, t(label === "junk" ? "menuJunk" : goodLabel), label),
          )}
          {offersBlock(verdict) && button({ bar: "block", messageId }, t("menuBlock"))}
          {undoesVerdict && undoButton}
          {button({ bar: "explain" }, t("why"))}
        </Line>
      )}
      {heldLink && <Line tone="unsure" icon="problem" text={t("barHeldLink", heldLink)} />}
      {undo && !undoesVerdict && (
        <Line
          tone="receipt"
          icon="done"
          text={[
            t(undo.ofThisMessage ? `barTaught_${undo.label}` : `barLast_${undo.label}`),
            ...describeFollowUp(undo.also),
          ].join(" ")}
        >
          {undoButton}
        </Line>
      )}
      {problem && <Line tone="junk" icon="problem" text={problem} />}
    </section>
  );
}

function offersBlock({ kind, decision }: BarVerdict): boolean {
  return kind !== "maybeGood" && decision.reason.kind !== "list";
}

interface LineProps {
  tone: string;
  icon: IconName;
  title?: string;
  text: string;
  children?: ComponentChildren;
}

function Line({ tone, icon, title, text, children }: LineProps) {
  return (
    <div class={`line ${tone}`}>
      <p role="status">
        <Icon name={icon} />
        <span>
          {title && <b>{t("barTitle", title)} </b>}
          {text}
        </span>
      </p>
      {children && <div class="buttons">{children}</div>}
    </div>
  );
}
