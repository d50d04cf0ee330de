import { useState } from "preact/hooks";
import type { ListName } from "../../../background/api";
import { t } from "../../../texts/translate";
import { describeFollowUp } from "../../../texts/undoing";
import { Button } from "../../common/button";
import { call, type Result } from "../../common/client";
import { attempt } from "../../common/feedback";
import { FileButton } from "../parts/files";
import { LeftOutLines } from "../parts/left-out-lines";

export function AddSenders({ list }: { list: ListName }) {
  const [text, setText] = useState("");
  const [notUnderstood, setNotUnderstood] = useState<Result<"addToList">["notUnderstood"]>([]);

  async function add(input: string | File): Promise<string> {
    setNotUnderstood([]);
    const result = await call("addToList", { list, input });
    setNotUnderstood(result.notUnderstood);
    const { added, present, moved = 0 } = result;
    if (input === text && added + present + moved > 0) setText("");
    const sentences = describeFollowUp({ ...result.also, [list === "allow" ? "toAllow" : "toDeny"]: moved });
    if (added + present > 0 || moved === 0) sentences.unshift(t("entriesAdded", added, present));
    return sentences.join(" ");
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
      <LeftOutLines lines={notUnderstood} hint={t("linesLeftOutHint")} />
    </>
  );
}
