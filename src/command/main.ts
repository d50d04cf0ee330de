// The `chaff` command. Only filtering is loaded at the start, since it runs for every delivery.
import "./short-run";
import { CommandError, causeOf, EXIT, warn } from "./errors";
import { filter, passUnchanged } from "./filter/filter";
import { type Action, actionOf } from "./options/action";
import { type FlagName, type Flags, readFlags } from "./options/flags";
import { type Options, optionsOf } from "./options/options";
import { expectLongRun } from "./short-run";
import { discardInput, isTerminal, writeJson, writeOutput } from "./streams";

/** Each gives the exit code, or nothing for success. */
const ACTIONS: Record<Action, (options: Options) => Promise<unknown>> = {
  filter,
  help: async () => writeOutput((await import("./options/help")).HELP),
  version: async () => writeOutput((await import("./options/help")).VERSION),
  email: async (options) => (await import("./actions/lists")).askOrEditList(options),
  "mark-spam": async (options) => (await import("./actions/mark")).mark(options, "junk"),
  "mark-nonspam": async (options) => (await import("./actions/mark")).mark(options, "good"),
  train: async (options) => (await import("./actions/train")).train(options),
  benchmark: async (options) => (await import("./actions/self-test")).selfTest(options),
  dump: async (options) => (await import("./actions/dump")).dump(options),
  restore: async (options) => (await import("./actions/import")).restore(options),
  merge: async (options) => (await import("./actions/import")).merge(options),
  prune: async (options) => (await import("./actions/prune")).prune(options),
  tokens: async (options) => (await import("./actions/tokens")).listTokens(options),
  check: async (options) => (await import("./actions/check")).check(options),
  watch: async (options) => (await import("./actions/watch")).watchAccount(options),
};

async function run(flags: Flags): Promise<number> {
  let options: Options | undefined;
  try {
    options = optionsOf(flags);
    if (actionOf(flags) !== "filter") expectLongRun();
    const code = await ACTIONS[actionOf(flags)](options);
    return typeof code === "number" ? code : EXIT.ok;
  } catch (error) {
    const has = (name: FlagName): boolean => flags.given.has(name);
    const isFiltering = actionOf(flags) === "filter";
    const cause = await causeOf(error);
    warn(cause);
    if (has("json")) writeJson({ error: cause, ...(error instanceof CommandError && error.known) });
    // A slip in a recipe must not swallow the mail.
    if (isFiltering && !options && !(await isTerminal(0))) {
      if (has("test") || has("json") || has("explain")) discardInput();
      else passUnchanged();
    }
    // Recipes take any code but 0 from -t for junk.
    return isFiltering && has("test") ? EXIT.ok : EXIT.failed;
  }
}

void run(readFlags(process.argv.slice(2))).then(process.exit);
