// --check: what is wrong with this installation, and how to mend it.
import { databaseChecks } from "../check/database";
import { deliveryChecks } from "../check/delivery";
import { causeOf, EXIT } from "../errors";
import type { Options } from "../options/options";
import { printable, writeJson, writeOutput } from "../streams";

export async function check(options: Options): Promise<number> {
  const checks: { name: string; ok: boolean; text: string }[] = [];
  const all = options.watch
    ? await (await import("../check/account")).accountChecks(options.watch)
    : { ...databaseChecks, ...deliveryChecks };
  for (const [name, run] of Object.entries(all)) {
    try {
      checks.push({ name, ok: true, text: await run(options) });
    } catch (error) {
      checks.push({ name, ok: false, text: await causeOf(error) });
    }
  }
  const ok = checks.every((each) => each.ok);
  const lines = checks.map(
    ({ name, ok, text }) => `${ok ? "ok     " : "PROBLEM"} ${name}: ${printable(text)}\n`,
  );
  if (options.json) writeJson({ ok, checks });
  else writeOutput(lines.join(""));
  return ok ? EXIT.ok : EXIT.failed;
}
