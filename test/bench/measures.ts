import { Page } from "../support/page";
import { until } from "../support/waiting";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export const rounded = (value) => Number(value.toPrecision(3));

/** Installs the built add-on, and returns a page of it that draws little while jobs run. */
export async function installChaff(thunderbird) {
  await thunderbird.install();
  await until(() => thunderbird.run(() => tabmail.tabInfo.length > 1), "the welcome page");
  return Page.options(thunderbird, "settings");
}

/** The wall time of a job, from the call to the news of its end. Waiting by polling would cost time itself. */
export async function timeJob(page, call, args) {
  const { milliseconds, job } = await page.run(
    async (request) => {
      const ask = (message) => browser.runtime.sendMessage(message);
      const started = performance.now();
      const answer = await ask(request);
      if (!answer.ok) throw new Error(answer.failure.code);
      const began = performance.now() - started;
      for (;;) {
        await new Promise((resolve) => setTimeout(resolve, 500));
        const { job: ended } = (await ask({ call: "status" })).value;
        if (ended.state !== "running") return { milliseconds: began + ended.milliseconds, job: ended };
      }
    },
    { call, args },
  );
  if (job.state !== "done") throw new Error(`${call}: ${JSON.stringify(job.failure)}`);
  return { milliseconds, result: job.result };
}

/** Runs in the main window. Other work on the machine changes this far less than the wall time. */
export async function cpuSeconds() {
  const { cpuTime, children } = await ChromeUtils.requestProcInfo();
  return children.reduce((sum, each) => sum + each.cpuTime, cpuTime) / 1e9;
}

/** Runs in the main window. */
export async function memoryMb(collectFirst) {
  if (collectFirst) {
    Services.obs.notifyObservers(null, "child-mmu-request");
    const manager = Cc["@mozilla.org/memory-reporter-manager;1"].getService(Ci.nsIMemoryReporterManager);
    await new Promise((resolve) => manager.minimizeMemoryUsage(resolve));
    await new Promise((resolve) => mainWindow.setTimeout(resolve, 2000));
  }
  const { memory, children } = await ChromeUtils.requestProcInfo();
  const sum = (processes) => Math.round(processes.reduce((total, each) => total + each.memory, 0) / 2 ** 20);
  return {
    all: sum([{ memory }, ...children]),
    addOn: sum(children.filter(({ type }) => type === "extension")),
  };
}
