import { useState } from "preact/hooks";
import type { SortingWish } from "../../../background/api";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { useApp } from "../app-state";
import { Choice, Field } from "../parts/fields";
import { FolderSelect } from "../parts/folders";
import { requestPermission } from "../parts/setting-fields";
import { KINDS, type Kind } from "./kinds";

export function StartSorting({ onDecline }: { onDecline: (() => void) | undefined }) {
  const { accounts, buckets, reloadAccounts } = useApp();
  const [tagged, setTagged] = useState(false);
  const [places, setPlaces] = useState<SortingWish["places"]>({});
  const free = buckets.filter(({ kind }) => !kind);
  const missing = KINDS.filter((kind) => buckets.every((bucket) => bucket.kind !== kind));
  const choose = (kind: Kind, place: string | number | null) =>
    setPlaces({ ...places, [kind]: place ?? undefined });

  async function start(): Promise<void> {
    if (!tagged) await requestPermission("accountsFolders");
    await call("startSorting", { tagged, places });
    await reloadAccounts();
  }

  return (
    <>
      <p class="muted">{t("calmInboxHint")}</p>
      <details class="aside">
        <summary>{t("sortingOptions")}</summary>
        <div class="stack">
          <Choice
            name="tagged"
            label={t("sortingTagged")}
            checked={tagged}
            onChange={(now) => {
              setTagged(now);
              setPlaces({});
            }}
          />
          {missing.map((kind) => {
            const [name, place] = [t(`kindBucket_${kind}`), places[kind]];
            return tagged ? (
              free.length > 0 && (
                <Field key={kind} label={name}>
                  {(id) => (
                    <select
                      id={id}
                      name={kind}
                      value={typeof place === "number" ? place : ""}
                      onChange={({ currentTarget: { value } }) => choose(kind, value ? Number(value) : null)}
                    >
                      <option value="">{t("sortingTagNamed", name)}</option>
                      {free.map((bucket) => (
                        <option key={bucket.id} value={bucket.id}>
                          {bucket.name}
                        </option>
                      ))}
                    </select>
                  )}
                </Field>
              )
            ) : (
              <Field key={kind} label={name}>
                {(id) => (
                  <FolderSelect
                    id={id}
                    name={kind}
                    accounts={accounts}
                    offers={({ filterable, use }) => filterable && use !== "inbox"}
                    value={typeof place === "string" ? place : null}
                    none={t("sortingFolderNamed", name)}
                    onChange={(folderId) => choose(kind, folderId)}
                  />
                )}
              </Field>
            );
          })}
        </div>
      </details>
      <div class="row">
        <Button class="primary" icon="bucket" data-action="start-sorting" action={start}>
          {t("sortingStart")}
        </Button>
        {onDecline && (
          <Button data-action="decline-sorting" onClick={onDecline}>
            {t("sortingDecline")}
          </Button>
        )}
      </div>
    </>
  );
}
