import { useState } from "preact/hooks";
import type { Label } from "../../../background/api";
import { plural, t } from "../../../texts/translate";
import { Button } from "../../common/button";
import { formatBytes } from "../../common/format";
import { Icon, type IconName } from "../../common/icon";
import { LoadFailure } from "../../common/notice";
import { useApp } from "../app-state";
import { FileButton } from "../parts/files";
import { describeFolder, FolderDialog } from "../parts/folders";
import { hasMail, type MailChoice } from "./use-mail-choice";

const MOST_FILES_NAMED = 4;

interface Props {
  choice: MailChoice;
  offersFiles?: boolean;
}

/** Good mail and junk, side by side. */
export function MailChooser(props: Props) {
  return (
    <>
      <LoadFailure of={[props.choice.suggestions]} />
      <div class="sides">
        <Side label="good" {...props} />
        <Side label="junk" {...props} />
      </div>
    </>
  );
}

function Side({ label, choice: { request, suggestions, change }, offersFiles }: Props & { label: Label }) {
  const { accounts } = useApp();
  const [choosing, setChoosing] = useState(false);
  const { folderIds, files } = request[label];
  const otherSide = request[label === "good" ? "junk" : "good"];
  const setFolders = (next: string[]) => change({ [label]: { folderIds: next, files } });
  const setFiles = (next: File[]) => change({ [label]: { folderIds, files: next } });
  const addFiles = (more: File[]) => setFiles([...files, ...more]);
  const fileGroups = files.length > MOST_FILES_NAMED ? [files] : files.map((file) => [file]);

  return (
    <section class={`side stack tight ${label}`}>
      <h3 class="verdict">
        <Icon name={label} />
        {t(`side_${label}`)}
      </h3>
      <ul class="chosen grow">
        {suggestions.value && !hasMail(request[label]) && <li class="muted">{t("nothingChosen")}</li>}
        {folderIds.map((id) => (
          <Item
            key={id}
            icon="folder"
            name={describeFolder(accounts, id)}
            size={suggestions.value?.[label].find((folder) => folder.id === id)?.messages.toLocaleString()}
            onRemove={() => setFolders(folderIds.filter((each) => each !== id))}
          />
        ))}
        {fileGroups.map((group, index) => (
          <Item
            key={index}
            icon="file"
            name={(group.length === 1 && group[0]?.name) || plural("files", group.length)}
            size={formatBytes(group.reduce((sum, { size }) => sum + size, 0))}
            onRemove={() => setFiles(group === files ? [] : files.toSpliced(index, 1))}
          />
        ))}
      </ul>
      <div class="row">
        <Button data-action="folders" onClick={() => setChoosing(true)}>
          {t("chooseFolders")}
        </Button>
        {offersFiles && (
          <>
            <FileButton name="files" picks="files" label={t("addFiles")} onPick={addFiles} />
            <FileButton name="directory" picks="directory" label={t("addDirectory")} onPick={addFiles} />
          </>
        )}
      </div>
      {choosing && (
        <FolderDialog
          title={t(`side_${label}`)}
          confirm={t("choose")}
          accounts={accounts}
          offers={({ id }) => !otherSide.folderIds.includes(id)}
          chosen={folderIds}
          onChoose={setFolders}
          onClose={() => setChoosing(false)}
        />
      )}
    </section>
  );
}

function Item({
  icon,
  name,
  size,
  onRemove,
}: {
  icon: IconName;
  name: string;
  size?: string;
  onRemove(): void;
}) {
  return (
    <li>
      <Icon name={icon} />
      <span class="grow clip" title={name}>
        {name}
      </span>
      <span class="muted">{size}</span>
      <Button class="subtle" icon="close" aria-label={t("removeNamed", name)} onClick={onRemove} />
    </li>
  );
}
