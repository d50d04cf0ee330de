import { useState } from "preact/hooks";
import type { ListName } from "../../../background/api";
import { Button } from "../../common/button";
import { call, type Result } from "../../common/client";
import { attempt } from "../../common/feedback";
import { t } from "../../common/i18n";
import { Notice } from "../../common/notice";
import { FileButton } from "../parts/files";

const MOST_LINES_SHOWN = 200;

export function AddSenders({ list }: { list: ListName }) {
  const [text, setText] = useState("");
  const [notUnderstood, setNotUnderstood] = useState<Result<"addToList">["notUnderstood"]>([]);

  async function add(input: string | File): Promise<string> {
    setNotUnderstood([]);
    const result = await call("addToList", { list, input });
    setNotUnderstood(result.notUnderstood);
    if (input === text && result.added + result.present > 0) setText("");
    return t("entriesAdded", result.added, result.present);
  }

  function addOnEnter(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    if (text.trim()) void attempt(() => add(text));
  }

  return (
    <>
      <div class="row top">
        <textarea
          class="grow"
          name="addresses"
          rows={Math.min(5, text.split("\n").length)}
          spellcheck={false}
          aria-label={t("addSendersHint")}
          placeholder={t("addSendersHint")}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
          onKeyDown={addOnEnter}
        />
        <Button class="primary" icon="add" data-action="add" disabled={!text.trim()} action={() => add(text)}>
          {t("add")}
        </Button>
        <FileButton name="list" label={t("importList")} onPick={([file]) => add(file)} />
      </div>
      {notUnderstood.length > 0 && (
        <Notice tone="problem">
          <p>{t("linesNotUnderstood", notUnderstood.length)}</p>
          <ul class="lines">
            {notUnderstood.slice(0, MOST_LINES_SHOWN).map(({ line, text }, index) => (
              <li key={index}>{t("numberedLine", line, text)}</li>
            ))}
          </ul>
          {notUnderstood.length > MOST_LINES_SHOWN && (
            <p>{t("andMore", notUnderstood.length - MOST_LINES_SHOWN)}</p>
          )}
          <p class="muted">{t("linesLeftOutHint")}</p>
        </Notice>
      )}
    </>
  );
}
