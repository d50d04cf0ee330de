// The only place that changes mail. It flags, tags and moves, and never deletes or rewrites.

import { ChaffError, type Failure, failureOf } from "../../engine/chaff-error";
import { isEmpty } from "../../engine/mail/mail-change";
import type { MailChange, Message } from "../../engine/mail/message-ref";
import { type Act, type ActResult, isOverdue, NO_FOLDER, pathOf } from "../../pipeline/mail-host";
import { allowsMovingOut } from "../folders/folders";
import { withTimeLimit } from "../time-limit";
import { getMessage } from "./queries";

const EXTRA_MS_PER_MESSAGE = 200;

export async function act(acts: readonly Act[]): Promise<ActResult[]> {
  const steps = acts.map((each) => ({
    ...each,
    result: { marked: false, moved: false, failure: null } as ActResult,
  }));
  const real = steps.filter(({ message, change }) => message.folderId !== NO_FOLDER && !isEmpty(change));

  // Marks come first, since a move gives the message a new id.
  await Promise.all(
    real.map(async ({ message, change, result }) => {
      try {
        await mark(message, change);
        result.marked = true;
      } catch (error) {
        result.failure = failureOf(error, "markFailed");
      }
    }),
  );

  const moving = real.filter(({ message, change }) => change.moveTo && change.moveTo !== message.folderId);
  const routes = Map.groupBy(moving, ({ message, change }) => `${message.folderId}\n${change.moveTo}`);
  for (const [route, group] of routes) {
    const [sourceId = "", folderId = ""] = route.split("\n");
    const ids = group.map(({ message }) => message.id);
    const failures = await move(ids, sourceId, folderId).catch((error: unknown) =>
      ids.map(() => moveFailure(error)),
    );
    for (const [index, { result }] of group.entries()) {
      result.moved = !failures[index];
      result.failure = failures[index] ?? result.failure;
    }
  }
  return steps.map(({ result }) => result);
}

async function mark(
  { id }: Message,
  { junk, read, addTags = [], removeTags = [] }: MailChange,
): Promise<void> {
  const properties: messenger.messages.MessageProperties = { junk, read };
  if (addTags.length + removeTags.length > 0) {
    // An update replaces all tags, so the user's own are read at the last moment and merged in.
    const { tags } = await withTimeLimit(messenger.messages.get(id));
    properties.tags = [...new Set([...tags.filter((tag) => !removeTags.includes(tag)), ...addTags])];
  }
  if (junk === undefined && read === undefined && !properties.tags) return;
  await withTimeLimit(messenger.messages.update(id, properties));
}

/** For each message, why it was not moved, or null. Even a failed move makes its id lapse. */
async function move(ids: readonly number[], sourceId: string, folderId: string): Promise<(Failure | null)[]> {
  if (!(await allowsMovingOut(sourceId))) throw new ChaffError("folderReadOnly", pathOf(sourceId));
  // One id that has lapsed would fail the whole call.
  const before = await Promise.all(ids.map(getMessage));
  const present = ids.filter((_, index) => before[index]);
  const moving = messenger.messages.move(present, folderId);
  const failure = await withTimeLimit(moving, present.length * EXTRA_MS_PER_MESSAGE).then(
    () => null,
    moveFailure,
  );
  return before.map((message) => (message ? failure : { code: "messageMissing", detail: "" }));
}

function moveFailure(error: unknown): Failure {
  return isOverdue(error) ? { code: "moveFailed", detail: "timeout" } : failureOf(error, "moveFailed");
}
