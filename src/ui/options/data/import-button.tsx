import { useState } from "preact/hooks";
import type { CategoryUse, Contents, ImportPreview } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { call } from "../../common/client";
import { LoadFailure, Notice } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { Dialog } from "../parts/dialog";
import { Choice, Field } from "../parts/fields";
import { FileButton } from "../parts/files";
import { LeftOutLines } from "../parts/left-out-lines";

const USES: readonly CategoryUse[] = ["junk", "good", "bucket", "skip"];

interface Purpose {
  /** The file is to stand beside the user's own training. */
  share?: boolean;
  /** The database was lost, so a backup should bring its settings too. */
  restores?: boolean;
  updatesSourceId?: string;
}

/** Asks for a file, shows what it would change, and imports it. */
export function ImportButton({ name, label, ...purpose }: Purpose & { name: string; label: string }) {
  const [picked, setPicked] = useState<{ files: File[]; first: ImportPreview } | null>(null);

  async function pick(files: File[]): Promise<void> {
    setPicked({ files, first: await call("previewImport", { files, categories: {} }) });
  }

  return (
    <>
      <FileButton name={name} label={label} picks="files" onPick={pick} />
      {picked && <ImportDialog {...picked} {...purpose} onClose={() => setPicked(null)} />}
    </>
  );
}

interface DialogProps extends Purpose {
  files: File[];
  first: ImportPreview;
  onClose(): void;
}

function ImportDialog({ files, first, share, restores, updatesSourceId, onClose }: DialogProps) {
  const [mode, setMode] = useState<"merge" | "replace" | "share">(
    share ? "share" : restores ? "replace" : "merge",
  );
  const [categories, setCategories] = useState<Record<string, CategoryUse>>({});
  const latest = useLoad(
    async () => ({
      categories,
      preview:
        Object.keys(categories).length > 0 ? await call("previewImport", { files, categories }) : first,
    }),
    [],
    [categories],
  );
  const preview = latest.value?.preview ?? first;
  const isMapped =
    latest.value?.categories === categories && preview.categories.every(({ use }) => use !== null);
  const cannotShare = share && isMapped && !preview.canShare;
  const after = { merge: preview.afterMerge, replace: preview.afterReplace, share: null }[mode];

  async function confirm(): Promise<string> {
    await call("confirmImport", { mode, ...(updatesSourceId && { updatesSourceId }) });
    return t("imported");
  }

  return (
    <Dialog
      title={t(`format_${preview.format}`)}
      confirm={t(share ? "useShared" : "import")}
      destructive={mode === "replace"}
      disabled={!isMapped || cannotShare}
      action={confirm}
      onClose={onClose}
    >
      <div>
        <p class="clip">{files.map(({ name }) => name).join(t("listSeparator"))}</p>
        <p class="muted">{t("entriesUsed", preview.entries.used, preview.entries.unused)}</p>
      </div>
      {preview.categories.map(({ name, messages, use }) => (
        <Field key={name} label={name} hint={plural("messages", messages)}>
          {(id) => (
            <select
              id={id}
              name={`category-${name}`}
              value={Object.hasOwn(categories, name) ? categories[name] : (use ?? "")}
              onChange={(event) =>
                setCategories({ ...categories, [name]: event.currentTarget.value as CategoryUse })
              }
            >
              <option value="" disabled>
                {t("opensDialog", t("choose"))}
              </option>
              {USES.map((each) => (
                <option key={each} value={each}>
                  {t(`use_${each}`)}
                </option>
              ))}
            </select>
          )}
        </Field>
      ))}
      {!share &&
        (["merge", "replace"] as const).map((each) => (
          <Choice
            key={each}
            type="radio"
            name="mode"
            value={each}
            label={t(`mode_${each}`)}
            hint={t(`modeHint_${each}`)}
            checked={mode === each}
            onChange={() => setMode(each)}
          />
        ))}
      <Comparison holds={preview.holds} now={preview.now} after={after} />
      <LeftOutLines lines={preview.leftOut} hint={t("rowsLeftOutHint")} />
      <LoadFailure of={[latest]} />
      {cannotShare && <Remark text={t("error_notShareable", "")} />}
      {mode === "merge" && preview.alreadyMerged && <Remark text={t("alreadyMerged")} />}
      {!share && preview.missing.length > 0 && (
        <Remark text={t("importMissing", preview.missing.join(t("listSeparator")))} />
      )}
    </Dialog>
  );
}

function Remark({ text }: { text: string }) {
  return (
    <Notice tone="info">
      <p>{text}</p>
    </Notice>
  );
}

const LINES = [
  ["side_good", ({ messages }: Contents) => messages.good],
  ["side_junk", ({ messages }: Contents) => messages.junk],
  ["page_senders", ({ listEntries }: Contents) => listEntries],
  ["page_rules", ({ rules }: Contents) => rules],
  ["page_buckets", ({ buckets }: Contents) => buckets],
] as const;

/** A shared database brings counts alone and changes nothing of the user's, so it has no `after`. */
function Comparison({ holds, now, after }: { holds: Contents; now: Contents; after: Contents | null }) {
  const columns = after
    ? ([
        ["inFile", holds],
        ["now", now],
        ["afterwards", after],
      ] as const)
    : ([["inFile", holds]] as const);
  return (
    <table>
      <thead>
        <tr>
          <td />
          {columns.map(([head]) => (
            <th key={head} class="number">
              {t(head)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {LINES.slice(0, after ? undefined : 2).map(([head, countIn]) => (
          <tr key={head}>
            <th scope="row">{t(head)}</th>
            {columns.map(([column, contents]) => (
              <td key={column} class="number">
                {countIn(contents).toLocaleString()}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
