import type { DatabaseSummary, SourceSummary } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { hasProblem } from "../../common/database-problem";
import { formatBytes, formatDate, formatDateAndTime } from "../../common/format";
import { LoadFailure, Notice } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { describeMessages } from "../../common/wording";
import { useApp } from "../app-state";
import { Advanced, Card } from "../parts/card";
import { ConfirmButton } from "../parts/dialog";
import { Choice } from "../parts/fields";
import { saveFile } from "../parts/files";
import { NumberSetting } from "../parts/setting-fields";
import { ImportButton } from "./import-button";
import { useBackupSchedule } from "./use-backup-schedule";

const MOST_SHARED = 2;

export function DataPage() {
  const { status } = useApp();
  const loaded = useLoad(() => call("database"), ["database", "settings"]);
  const database = loaded.value;
  if (!database) return <LoadFailure of={[loaded]} />;
  const sourcesOf = (role: SourceSummary["role"]) =>
    database.sources.filter((source) => source.role === role);

  return (
    <>
      <LoadFailure of={[loaded]} />
      <Backup lastTime={database.lastBackupTime} />
      <Card title={t("importTitle")} hint={t("importHint")}>
        <div class="row">
          <ImportButton name="import" label={t("chooseFile")} restores={hasProblem(status, "storeLost")} />
        </div>
        {database.undo && (
          <Notice tone="info">
            <div class="row">
              <p class="grow">
                {t(`undoable_${database.undo.action}`, formatDateAndTime(database.undo.time))}
              </p>
              <ConfirmButton
                name="undo-import"
                label={t("undo")}
                warning={t("undoImportWarning")}
                action={undoImport}
              />
            </div>
          </Notice>
        )}
      </Card>
      <Advanced open={database.sources.length > 0}>
        <section class="stack">
          <div>
            <h2>{t("otherFiltersTitle")}</h2>
            <p class="muted">{t("otherFiltersHint")}</p>
          </div>
          <Sources sources={sourcesOf("imported")} />
          <div class="row">
            <ImportButton name="other-filter" label={t("chooseFile")} />
          </div>
        </section>
        <section class="stack">
          <div>
            <h2>{t("sharingTitle")}</h2>
            <p class="muted">{t("sharingHint")}</p>
          </div>
          <Sources sources={sourcesOf("shared")} />
          <div class="row">
            {sourcesOf("shared").length < MOST_SHARED && (
              <ImportButton name="share" label={t("addShared")} share />
            )}
            <Button data-action="export-shared" action={async () => saveFile(await call("exportForSharing"))}>
              {t("exportForSharing")}
            </Button>
          </div>
        </section>
        <Upkeep database={database} />
      </Advanced>
    </>
  );
}

async function undoImport(): Promise<string> {
  await call("undoImport");
  return t("undone");
}

function Backup({ lastTime }: { lastTime: number | null }) {
  const { settings } = useApp();
  const schedule = useBackupSchedule();

  return (
    <Card title={t("backupTitle")} hint={t("backupHint")}>
      <div class="row">
        <Button
          class="primary"
          data-action="backup"
          action={async () => saveFile(await call("exportBackup"))}
        >
          {t("saveBackup")}
        </Button>
        {lastTime !== null && <span class="muted">{t("lastBackup", formatDateAndTime(lastTime))}</span>}
      </div>
      <Choice
        name="scheduled"
        label={t("scheduleBackups")}
        checked={settings.backupEveryDays > 0}
        onChange={schedule}
      />
      {settings.backupEveryDays > 0 && (
        <div class="indented">
          <NumberSetting name="backupEveryDays" />
        </div>
      )}
    </Card>
  );
}

function Sources({ sources }: { sources: SourceSummary[] }) {
  if (sources.length === 0) return null;
  return (
    <ul class="items">
      {sources.map(({ id, name, role, format, time, messages }) => (
        <li key={id} class="row" data-role={role}>
          <div class="grow">
            <h3 class="clip">{name}</h3>
            <p class="muted">
              {[t(`format_${format}`), describeMessages(messages), formatDate(time)].join(" · ")}
            </p>
          </div>
          {role === "shared" && (
            <ImportButton name="update" label={t("opensDialog", t("update"))} share updatesSourceId={id} />
          )}
          <ConfirmButton
            name="remove"
            label={t("remove")}
            warning={t("removeSourceWarning", name)}
            action={() => call("removeSource", { id })}
          />
        </li>
      ))}
    </ul>
  );
}

function Upkeep({ database: { bytes, limitBytes } }: { database: DatabaseSummary }) {
  async function prune(): Promise<string> {
    const { entriesRemoved, bytesFreed } = await call("prune");
    return t("pruned", entriesRemoved, formatBytes(bytesFreed));
  }

  async function reset(): Promise<string> {
    await call("resetDatabase");
    return t("resetDone");
  }

  return (
    <section class="stack">
      <h2>{t("databaseSize")}</h2>
      <div class="stack tight">
        <p>{t("spaceUsed", formatBytes(bytes), formatBytes(limitBytes))}</p>
        <progress aria-label={t("databaseSize")} value={bytes} max={limitBytes} />
      </div>
      <NumberSetting name="sizeLimitMb" />
      <p class="muted">{t("pruneHint")}</p>
      <div class="row">
        <Button data-action="prune" action={prune}>
          {t("pruneNow")}
        </Button>
        <ConfirmButton
          name="reset"
          label={t("resetDatabase")}
          warning={t("resetDatabaseWarning")}
          action={reset}
        />
      </div>
    </section>
  );
}
