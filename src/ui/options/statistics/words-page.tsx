import { useState } from "preact/hooks";
import { t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { call } from "../../common/client";
import { formatPercent } from "../../common/format";
import { Empty, LoadFailure } from "../../common/notice";
import { useLoad } from "../../common/use-load";
import { useApp } from "../app-state";
import { ImportButton } from "../data/import-button";
import { BarChart } from "../parts/bar-chart";
import { Card } from "../parts/card";
import { Dialog } from "../parts/dialog";
import { Choice, Search } from "../parts/fields";
import { saveFile } from "../parts/files";
import { WordTable } from "./word-table";

const DICTIONARY_ROWS = 200;

export function WordsPage() {
  const { settings, changeSettings } = useApp();
  const [erasing, setErasing] = useState(false);
  return (
    <>
      <LookUp />
      <Card title={t("dictionary")}>
        <Choice
          name="keepWords"
          label={t("setting_keepWords")}
          hint={t("hint_keepWords")}
          checked={settings.keepWords}
          onChange={(on) => (on ? changeSettings({ keepWords: true }) : setErasing(true))}
        />
        {settings.keepWords && <Dictionary />}
      </Card>
      {erasing && (
        <Dialog
          title={t("eraseWords")}
          confirm={t("eraseWords")}
          destructive
          action={() => call("changeSettings", { keepWords: false })}
          onClose={() => setErasing(false)}
        >
          <p>{t("eraseWordsWarning")}</p>
        </Dialog>
      )}
    </>
  );
}

function LookUp() {
  const [text, setText] = useState("");
  const word = text.trim();
  const found = useLoad(async () => (word ? call("lookUpWord", { word }) : null), ["database"], [word]);
  const seen = found.value?.filter(({ good, junk }) => good + junk > 0);
  return (
    <Card title={t("lookUpTitle")} hint={t("lookUpHint")}>
      <div class="row">
        <Search label={t("lookUpField")} value={text} onInput={setText} />
      </div>
      <LoadFailure of={[found]} />
      {seen && (seen.length > 0 ? <WordTable rows={seen} /> : <p role="status">{t("wordUnknown")}</p>)}
    </Card>
  );
}

function Dictionary() {
  const [search, setSearch] = useState("");
  const loaded = useLoad(
    () => call("dictionary", { search, limit: DICTIONARY_ROWS }),
    ["database", "settings"],
    [search],
  );
  const { rows, histogram = [] } = loaded.value ?? {};
  const share = (step: number) => formatPercent(step / histogram.length);
  const half = (upper: boolean) =>
    histogram.map((count, step) => (step >= histogram.length / 2 === upper ? count : 0));

  return (
    <>
      <LoadFailure of={[loaded]} />
      {histogram.some(Boolean) && (
        <BarChart
          axis={t("chanceOfJunk")}
          labels={histogram.map((_, step) => `${share(step)} – ${share(step + 1)}`)}
          marks={[formatPercent(0), t("chanceOfJunk"), formatPercent(1)]}
          series={[
            { name: t("towards_good"), tone: "good", values: half(false) },
            { name: t("towards_junk"), tone: "junk", values: half(true) },
          ]}
        />
      )}
      <div class="row">
        <Search label={t("searchDictionary")} value={search} onInput={setSearch} />
        <Button data-action="export" action={async () => saveFile(await call("exportDictionary"))}>
          {t("exportCsv")}
        </Button>
        <ImportButton name="dictionary" label={t("importCsv")} />
      </div>
      {rows?.length === 0 && <Empty icon="file">{t(search ? "nothingFound" : "dictionaryEmpty")}</Empty>}
      {rows && rows.length > 0 && <WordTable rows={rows} />}
    </>
  );
}
