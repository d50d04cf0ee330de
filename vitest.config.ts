import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const PURE = ["test/unit/{evaluate,formats}/**/*.test.ts", "test/unit/engine/!(kernel)/*.test.ts"];

/** Each takes a minute or more. At the end of a run it would leave a core idle. */
const LONGEST = /(training\/quiet|junk\/accuracy|mail-flow\/stalls)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    // The end-to-end tests mostly wait for Thunderbird, so two cores keep three of them going.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
    projects: [
      { test: { name: "unit", include: ["test/unit/**/*.test.ts"], exclude: PURE, testTimeout: 180_000 } },
      // These fake nothing, so they can share a process, and with it the corpus that has been read.
      { test: { name: "unit-pure", include: PURE, isolate: false, testTimeout: 180_000 } },
      {
        test: {
          name: "command",
          include: ["test/command/**/*.test.ts"],
          globalSetup: "test/command/support/prepare.ts",
          testTimeout: 240_000,
        },
      },
      {
        test: {
          name: "e2e",
          include: ["test/e2e/**/*.test.ts"],
          globalSetup: "test/support/prepare-e2e.ts",
          testTimeout: 240_000,
          hookTimeout: 240_000,
          expect: { poll: { timeout: 60_000, interval: 200 } },
        },
      },
    ],
  },
});
