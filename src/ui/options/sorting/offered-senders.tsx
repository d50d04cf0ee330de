import { useState } from "preact/hooks";
import type { InboxOffer } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { SenderLine } from "../parts/sender-line";
import { KINDS } from "./kinds";

const SHOWN_AT_FIRST = 5;

/** Which senders would go where. */
export function OfferedSenders({ offer: { counts, senders } }: { offer: InboxOffer }) {
  const [showsAll, setShowsAll] = useState(false);
  const hasMore = KINDS.some((kind) => senders[kind].length > SHOWN_AT_FIRST);
  return (
    <>
      <div class="kinds">
        {KINDS.map((kind) => (
          <section key={kind} data-kind={kind}>
            <h3>
              <span>{t(`kindBucket_${kind}`)}</span>
              <span>{counts[kind].toLocaleString()}</span>
            </h3>
            <ul>
              {senders[kind].slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map(({ sender, count }) => (
                <li key={sender}>
                  <SenderLine senders={[sender]} />
                  <span>{count.toLocaleString()}</span>
                </li>
              ))}
            </ul>
          </section>
        ))}
      </div>
      {hasMore && (
        <div class="row">
          <Button
            class="subtle"
            data-action="more-senders"
            icon={showsAll ? "up" : "down"}
            onClick={() => setShowsAll(!showsAll)}
          >
            {t(showsAll ? "sortingFewerSenders" : "sortingMoreSenders")}
          </Button>
        </div>
      )}
    </>
  );
}
