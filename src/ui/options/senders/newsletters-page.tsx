import type { Newsletter, Unsubscription } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatDate } from "../../common/format";
import { Empty, LoadFailure } from "../../common/notice";
import { BlockButton, Unsubscribe } from "../../common/sender-actions";
import { useLoad } from "../../common/use-load";
import { Card } from "../parts/card";
import { StillComing, useUnsubscriptions } from "./still-coming";
import "./newsletters.css";

export function NewslettersPage() {
  const loaded = useLoad(() => call("newsletters"), []);
  const unsubscriptions = useUnsubscriptions();
  return (
    <>
      <StillComing unsubscriptions={unsubscriptions} />
      <Card title={t("newslettersTitle")} hint={t("newslettersHint")}>
        <LoadFailure of={[loaded]} />
        {!loaded.value && !loaded.failure && <progress aria-label={t("page_newsletters")} />}
        {loaded.value?.length === 0 && <Empty icon="senders">{t("newslettersEmpty")}</Empty>}
        <ul class="items newsletters">
          {loaded.value?.map((each) => (
            <Item
              key={each.key}
              newsletter={each}
              left={unsubscriptions.find(({ key }) => key === each.key)}
            />
          ))}
        </ul>
      </Card>
    </>
  );
}

function Item({ newsletter, left }: { newsletter: Newsletter; left: Unsubscription | undefined }) {
  const { sender, subject, came, read, way, messageId } = newsletter;
  const target = { messageIds: [messageId] };
  return (
    <li class="row">
      <div class="grow wraps">
        <h3 class="clip" title={sender}>
          {sender}
        </h3>
        <Button
          class="link"
          data-action="open"
          title={t("openMessage")}
          action={() => call("showMessage", { target })}
        >
          <span class="clip">{subject || t("noSubject")}</span>
        </Button>
        <small>
          {[t("cameAndRead", came, read), ...(left ? [t("unsubscribedOn", formatDate(left.time))] : [])].join(
            " · ",
          )}
        </small>
      </div>
      <div class="row way">
        {way ? (
          <Unsubscribe target={target} way={way} />
        ) : (
          <>
            <span class="grow muted">{t("noSafeWay")}</span>
            <BlockButton target={target} />
          </>
        )}
      </div>
    </li>
  );
}
