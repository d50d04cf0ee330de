// The one way in which a trail changes.
import { Draft } from "./draft";
import { flagged } from "./flags";
import type { Command, Context, Observation } from "./observations";
import { acted, acting, answered } from "./own-acts";
import { dropExpired, nextWake, probed, tick } from "./pending";
import { moved } from "./reported-moves";
import type { Trail } from "./trail";
import { appeared, identified, vanished } from "./unreported-moves";

const MOST_STAYS = 8;
const MOST_OWN_MOVES = 8;

type Handlers = {
  [Kind in Observation["kind"]]: (draft: Draft, observation: Observation & { kind: Kind }) => void;
};

const HANDLERS: Handlers = {
  ...{ appeared, identified, vanished, moved, copied: moved, flagged },
  ...{ acting, acted, answered, tick, probed },
};

export function step(trail: Trail, observation: Observation, context: Context): [Trail, Command[]] {
  const draft = new Draft(trail, context);
  dropExpired(draft);
  (HANDLERS[observation.kind] as (draft: Draft, observation: Observation) => void)(draft, observation);
  const [first] = draft.editedRows;
  if (first && draft.editedRows !== context.rows)
    draft.do({ kind: "record", message: first.place, rows: draft.editedRows });
  const { stays, ownMoves } = draft.trail;
  const next = {
    ...draft.trail,
    time: context.now,
    stays: stays.slice(-MOST_STAYS),
    ownMoves: ownMoves.slice(-MOST_OWN_MOVES),
    wakeAt: nextWake(draft.trail),
  };
  return [next, draft.commands];
}
