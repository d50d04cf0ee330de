import { CommandError } from "../errors";
import { type FlagName, type Flags, spelling } from "./flags";

/** The flags that ask for something other than filtering, with the least and most operands of each. */
const ACTIONS = {
  help: [0, Number.POSITIVE_INFINITY],
  version: [0, Number.POSITIVE_INFINITY],
  email: [0, 0],
  "mark-spam": [0, 0],
  "mark-nonspam": [0, 0],
  train: [2, 3],
  benchmark: [2, 3],
  dump: [0, 1],
  restore: [0, 2],
  merge: [0, 1],
  prune: [0, 0],
  tokens: [0, 0],
  check: [0, 0],
  watch: [0, 0],
} as const satisfies Partial<Record<FlagName, [number, number]>>;

type ActionFlag = keyof typeof ACTIONS;
export type Action = ActionFlag | "filter";

export function actionOf(flags: Flags): Action {
  return actionsIn(flags)[0] ?? "filter";
}

/** Throws unless the flags ask for one thing, with the operands that it takes. */
export function checkAction(flags: Flags): void {
  const [mistake] = flags.mistakes;
  if (mistake) throw new CommandError(`${mistake}. See chaff --help.`);
  const action = actionOf(flags);
  if (action === "help" || action === "version") return;

  // With -e, the marks say what to do with the address.
  // With --check, --watch names the account to check.
  const asked = actionsIn(flags).filter((name) => action !== "check" || name !== "watch");
  const [first, second] = action === "email" && asked[1]?.startsWith("mark-") ? asked.slice(1) : asked;
  if (first && second)
    throw new CommandError(`${spelling(first)} and ${spelling(second)} cannot be used together.`);
  if (action !== "filter" && flags.given.has("explain"))
    throw new CommandError(`--explain and ${spelling(action)} cannot be used together.`);
  if (action !== "train" && flags.given.has("sent")) throw new CommandError("--sent goes with -T.");

  const [least, most] = action === "filter" ? [0, 0] : ACTIONS[action];
  const { operands } = flags;
  // A stray word there may be a password.
  if (operands.length > most && flags.given.has("watch"))
    throw new CommandError("--watch takes one address and no other argument. See chaff --help.");
  if (operands.length > most)
    throw new CommandError(`unexpected argument "${operands[most]}". See chaff --help.`);
  if (action !== "filter" && operands.length < least)
    throw new CommandError(`${spelling(action)} needs two folders: the junk, then the good mail.`);
}

function actionsIn({ given }: Flags): ActionFlag[] {
  return (Object.keys(ACTIONS) as ActionFlag[]).filter((name) => given.has(name));
}
