import { useState } from "preact/hooks";
import type { Label, MisfiledMessage } from "../../../background/api";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { plural, t } from "../../common/i18n";
import { type Loaded, useLoad } from "../../common/use-load";
import { GoodOrJunk, WaitingList, WaitingRow } from "../overview/waiting-list";

const FIRST_SHOWN = 8;

export function useMisfiled(): Loaded<MisfiledMessage[]> {
  return useLoad(() => call("misfiled"), ["history", "database"]);
}

/** What training left out. Good mail among the junk comes first, as it matters more. */
export function MisfiledMail({ entries = [] }: { entries?: readonly MisfiledMessage[] }) {
  return (
    <>
      {(["junk", "good"] as const).map((side) => (
        <Side key={side} side={side} entries={entries.filter(({ filedAs }) => filedAs === side)} />
      ))}
    </>
  );
}

function Side({ side, entries }: { side: Label; entries: readonly MisfiledMessage[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? entries : entries.slice(0, FIRST_SHOWN);
  const footer = (
    <>
      {shown.length < entries.length && (
        <Button onClick={() => setShowsAll(true)}>{t("showAll", entries.length)}</Button>
      )}
      <Button
        class="quiet"
        data-action="dismiss-misfiled"
        action={() => call("dismissMisfiled", { identities: entries.map(({ identity }) => identity) })}
      >
        {t("misfiledDismiss")}
      </Button>
    </>
  );
  return (
    <WaitingList
      name={`misfiled-${side}`}
      title={plural(`misfiledIn_${side}`, entries.length)}
      hint={t("misfiledHint")}
      count={entries.length}
      countInTitle
      footer={footer}
    >
      {shown.map((entry) => {
        const target = { misfiled: [entry.identity] };
        return (
          <WaitingRow key={entry.identity} message={entry} target={target} note="">
            <GoodOrJunk target={target} />
          </WaitingRow>
        );
      })}
    </WaitingList>
  );
}
