// Runs inside each displayed message.

import { render } from "preact";
import type { BarRequest, BarState } from "../../background/api";
import { ask, failureOf, onChanged } from "../common/client";
import { describeFailure } from "../common/wording";
import { Bar } from "./bar";
import { createFrame, type Frame } from "./frame";
import { holdLinks } from "./held-links";
import { warningSentence } from "./sentence";

/** A little longer than the background offers Undo for. */
const UNDO_LAPSED_MS = 16_000;

let frame: Frame | undefined;
let state: BarState | null = null;
let problem: string | null = null;
let heldLink: string | null = null;
let loads = 0;
let busy = false;
let lapse: ReturnType<typeof setTimeout> | undefined;

function isWarned(): boolean {
  return Boolean(state?.verdict && warningSentence(state.verdict));
}

function draw(): void {
  const shown = state !== null && Boolean(state.verdict ?? state.undo ?? problem);
  if (shown) frame ??= createFrame();
  if (!frame) return;
  const hadFocus = frame.content.matches(":focus-within");
  render(
    state && <Bar state={state} problem={problem} heldLink={isWarned() ? heldLink : null} send={send} />,
    frame.content,
  );
  frame.setShown(shown);
  // The button that was pressed is gone, and the keyboard must not be lost with it.
  if (hadFocus && !frame.content.matches(":focus-within")) {
    const find = (selector: string) => frame?.content.querySelector<HTMLElement>(selector);
    (find("[data-action=undo]") ?? find("button"))?.focus();
  }
}

async function load(): Promise<void> {
  const turn = ++loads;
  // The toolbar tells of a background that fails. The message is best left as it is.
  const answer = await ask<BarState | null>({ bar: "show" }).catch(() => null);
  if (turn !== loads) return;
  state = answer;
  draw();
  clearTimeout(lapse);
  if (state?.undo) lapse = setTimeout(load, UNDO_LAPSED_MS);
}

async function send(request: BarRequest): Promise<void> {
  if (busy) return;
  busy = true;
  problem = await ask(request).then(
    () => null,
    (error: unknown) => describeFailure(failureOf(error)),
  );
  await load();
  busy = false;
}

// A message that is open when the bar is switched on may have this script already.
const scope = globalThis as { hasChaffBar?: true };
if (!scope.hasChaffBar) {
  scope.hasChaffBar = true;
  holdLinks(isWarned, (link) => {
    heldLink = link;
    draw();
  });
  onChanged(["settings", "lists", "database"], load);
  void load();
}
