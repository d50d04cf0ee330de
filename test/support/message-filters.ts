// Thunderbird's own message filters.
import { classifyOnArrival } from "./accounts";

/** Adds a filter that files mail whose subject holds `word`. `late` runs it after junk classification. */
export async function addFilter(thunderbird, inboxId, word, targetId, { late = false, copy = false } = {}) {
  if (late) await classifyOnArrival(thunderbird, inboxId);
  await thunderbird.run(
    (id, text, target, afterJunk, copies) => {
      const list = folderAt(id).server.getFilterList(null);
      const filter = list.createFilter(text);
      const term = filter.createTerm();
      Object.assign(term, {
        attrib: Ci.nsMsgSearchAttrib.Subject,
        op: Ci.nsMsgSearchOp.Contains,
        booleanAnd: true,
      });
      term.value = Object.assign(term.value, { attrib: term.attrib, str: text });
      filter.appendTerm(term);
      const action = filter.createAction();
      action.type = Ci.nsMsgFilterAction[copies ? "CopyToFolder" : "MoveToFolder"];
      action.targetFolderUri = folderAt(target).URI;
      filter.appendAction(action);
      filter.filterType =
        Ci.nsMsgFilterType[afterJunk ? "PostPlugin" : "InboxRule"] | Ci.nsMsgFilterType.Manual;
      filter.enabled = true;
      list.insertFilterAt(0, filter);
    },
    inboxId,
    word,
    targetId,
    late,
    copy,
  );
}

/** Tools > Run Filters on Folder. */
export function runFilters(thunderbird, folderId) {
  return thunderbird.run((id) => {
    MailServices.filters.applyFiltersToFolders(folderAt(id).server.getFilterList(null), [folderAt(id)], null);
  }, folderId);
}
