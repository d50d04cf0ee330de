import type { Target, UnsubscribeWay } from "../../background/api";
import { t } from "../../texts/translate";
import { Button } from "./button";
import { call } from "./client";

export function BlockButton({ target }: { target: Target }) {
  return (
    <Button data-action="block" action={() => call("askToBlock", { target })}>
      {t("menuBlock")}
    </Button>
  );
}

/** The button, after where it leads. That is never cut short, since the end of a host is what counts. */
export function Unsubscribe({ target, way }: { target: Target; way: UnsubscribeWay }) {
  return (
    <>
      <span class="grow muted leads-to" title={way.kind === "page" ? way.url : way.subject}>
        {way.kind === "page" ? t("leadsToPage", way.host) : t("leadsToMail", way.to)}
      </span>
      <Button data-action="unsubscribe" action={() => call("unsubscribe", { target })}>
        {t("unsubscribe")}
      </Button>
    </>
  );
}
