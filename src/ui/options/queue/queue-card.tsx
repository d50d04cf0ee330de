import type { MisfiledMessage, QueueKind } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { UndoRow } from "../parts/undo-row";
import { useUndoKey } from "../parts/use-undo-key";
import { Queue } from "./queue";

const MISFILED: QueueKind[] = ["misfiled-junk", "misfiled-good"];

export function WaitingMail() {
  const { waiting } = useApp().status;
  return (
    <QueueCard title={t("show_waiting")} hint={t("waitingHint")} count={waiting} misfiled={useMisfiled()} />
  );
}

/** The part of the queue that training left out. */
export function MisfiledMail() {
  const misfiled = useMisfiled();
  return (
    <>
      <QueueCard
        title={t("misfiledTitle")}
        hint={t("misfiledHint")}
        count={misfiled.length}
        misfiled={misfiled}
        kinds={MISFILED}
      />
      <UndoRow only="dismiss" />
    </>
  );
}

function useMisfiled(): MisfiledMessage[] {
  return useLoad(() => call("misfiled"), ["history", "database"]).value ?? [];
}

interface Props {
  title: string;
  hint: string;
  count: number;
  misfiled: readonly MisfiledMessage[];
  kinds?: QueueKind[];
}

/** An empty queue takes no room. */
function QueueCard({ title, hint, count, misfiled, kinds }: Props) {
  useUndoKey();
  if (count === 0) return null;
  return (
    <section class="card stack waiting">
      <div>
        <h2>
          {title} <span class="count">{count.toLocaleString()}</span>
        </h2>
        <p class="muted">{hint}</p>
      </div>
      <Queue kinds={kinds} inCard />
      {misfiled.length > 0 && (
        <div class="row">
          {Array.from(
            Map.groupBy(misfiled, ({ filedAs }) => filedAs),
            ([side, entries]) => (
              <span key={side} data-waiting={`misfiled-${side}`}>
                <Button
                  data-action="dismiss-misfiled"
                  action={() =>
                    call("dismissMisfiled", { identities: entries.map(({ identity }) => identity) })
                  }
                >
                  {t(`leaveMisfiled_${side}`, entries.length)}
                </Button>
              </span>
            ),
          )}
        </div>
      )}
    </section>
  );
}
