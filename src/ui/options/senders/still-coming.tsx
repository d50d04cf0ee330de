import type { Unsubscription } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatDate } from "../../common/format";
import { Notice } from "../../common/notice";
import { BlockButton } from "../../common/sender-actions";
import { useLoad } from "../../common/use-load";

export function useUnsubscriptions(): Unsubscription[] {
  return useLoad(() => call("unsubscriptions"), ["lists", "history"]).value ?? [];
}

/** Offers to block those who go on sending after the user has unsubscribed. */
export function StillComing({ unsubscriptions }: { unsubscriptions: readonly Unsubscription[] }) {
  return (
    <>
      {unsubscriptions.map(
        ({ key, sender, time, laterMessageId }) =>
          laterMessageId !== null && (
            <Notice key={key} tone="info">
              <div class="row still-coming">
                <p class="grow wraps">{t("stillComing", sender, formatDate(time))}</p>
                <BlockButton target={{ messageIds: [laterMessageId] }} />
                <Button data-action="dismiss" action={() => call("forgetUnsubscription", { key })}>
                  {t("dismiss")}
                </Button>
              </div>
            </Notice>
          ),
      )}
    </>
  );
}
