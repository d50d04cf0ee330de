// Weighs Chaff's own parsers against libraries and the platform, in Thunderbird, with the JIT off and on.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "vite";
import { Thunderbird } from "../../support/thunderbird";
import { until } from "../../support/waiting";
import { newsletter } from "./newsletter";

const PASSES = 20;

async function timeSteps(url: string, jit: boolean) {
  const thunderbird = await Thunderbird.start({
    preferences: {
      "javascript.options.baselinejit": jit,
      "javascript.options.ion": jit,
      "privacy.reduceTimerPrecision": false,
      "dom.max_script_run_time": 0,
    },
  });
  const inPage = (script) =>
    thunderbird.run(
      (source) =>
        tabmail.currentTabInfo.browser.browsingContext.currentWindowGlobal
          .getActor("MarionetteCommands")
          .executeScript(source, [], { timeout: 600_000 }),
      script,
    );
  try {
    await thunderbird.run((address) => void tabmail.openTab("contentTab", { url: address }), url);
    await until(() => inPage("return !!window.timeSteps").catch(() => false), "the page");
    return await inPage(`return window.timeSteps(${PASSES})`);
  } finally {
    await thunderbird.stop();
  }
}

const outDir = mkdtempSync(join(tmpdir(), "chaff-reading-"));
try {
  const entry = fileURLToPath(new URL("steps.ts", import.meta.url));
  const lib = { entry, formats: ["iife"], name: "steps", fileName: () => "steps.js" };
  await build({
    configFile: false,
    logLevel: "error",
    build: { outDir, lib, minify: false, target: "firefox140" },
  });
  const page = join(outDir, "steps.html");
  writeFileSync(page, '<!doctype html><meta charset="utf-8"><script src="steps.js"></script>');
  const off = await timeSteps(pathToFileURL(page).href, false);
  const on = await timeSteps(pathToFileURL(page).href, true);
  console.log(`Milliseconds for a message of ${Math.round(newsletter(0).raw.length / 1000)} KB`);
  console.table(
    Object.fromEntries(Object.keys(off).map((step) => [step, { "JIT off": off[step], "JIT on": on[step] }])),
  );
} finally {
  rmSync(outDir, { recursive: true });
}
