// Bundles the `chaff` command into artifacts/command/. CommonJS starts faster than modules do.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { defineConfig } from "vite";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const OUTPUT = inProject("artifacts/command");

/** For src/command/launcher.ts. V8 would otherwise leave each function until its first call. */
function writeBytecode(): void {
  setFlagsFromString("--no-lazy");
  const script = new Script(Module.wrap(readFileSync(`${OUTPUT}/main.cjs`, "utf8")));
  setFlagsFromString("--lazy");
  writeFileSync(`${OUTPUT}/main-${process.version}-${process.arch}.cache`, script.createCachedData());
}

export default defineConfig({
  root: inProject("."),
  publicDir: false,
  logLevel: "warn",
  plugins: [
    { name: "write-bytecode", writeBundle: writeBytecode },
    { name: "make-executable", writeBundle: () => chmodSync(`${OUTPUT}/chaff.cjs`, 0o755) },
  ],
  // A native library cannot be bundled.
  ssr: { noExternal: true, external: ["fs-native-extensions"] },
  build: {
    ssr: true,
    outDir: OUTPUT,
    emptyOutDir: true,
    target: "node20",
    minify: true,
    license: { fileName: "THIRD-PARTY-LICENSES.md" },
    rolldownOptions: {
      input: {
        chaff: inProject("src/command/launcher.ts"),
        main: inProject("src/command/main.ts"),
        "pdf-reader": inProject("src/command/pdf/reader-process.ts"),
      },
      // This would copy the long table of public suffixes to each place that uses it.
      optimization: { inlineConst: false },
      output: {
        format: "cjs",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name].cjs",
        dynamicImportInCjs: false,
      },
    },
  },
});
