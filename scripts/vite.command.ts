// Bundles the `chaff` command into artifacts/command/. CommonJS starts faster than modules do.
import { appendFileSync, chmodSync, readFileSync, writeFileSync } from "node:fs";
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { defineConfig, type Plugin } from "vite";
import organisations from "../src/engine/organisations/table.json" with { type: "json" };
import { manualPage } from "./manual-page.ts";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const OUTPUT = inProject("artifacts/command");
const LICENCES = "THIRD-PARTY-LICENSES.md";
const FOR_READER = "?reader";
const ORGANISATIONS = "organisations.txt";

/** For src/command/launcher.ts. V8 would otherwise leave each function until its first call. */
function writeBytecode(): void {
  setFlagsFromString("--no-lazy");
  const script = new Script(Module.wrap(readFileSync(`${OUTPUT}/main.cjs`, "utf8")));
  setFlagsFromString("--lazy");
  writeFileSync(`${OUTPUT}/main-${process.version}-${process.arch}.cache`, script.createCachedData());
}

function writeDocuments(): void {
  writeFileSync(`${OUTPUT}/chaff.1`, manualPage());
  appendFileSync(
    `${OUTPUT}/${LICENCES}`,
    `\n${readFileSync(inProject("scripts/inner-licences.txt"), "utf8")}`,
  );
}

/** Where each page starts in the file that has them all, and where the last one ends. */
const pageStarts = [0];
for (const page of organisations) pageStarts.push((pageStarts.at(-1) as number) + Buffer.byteLength(page));

/** Stand-ins for tables of which most mail needs little or nothing, and that would be much of a delivery to set up. */
const ON_FIRST_USE: Record<string, string> = {
  "./table.json": `import { openSync, readSync } from "node:fs";
    const starts = ${JSON.stringify(pageStarts)};
    let file;
    function read(page) {
      const bytes = Buffer.allocUnsafe(starts[page + 1] - starts[page]);
      readSync((file ??= openSync(__dirname + "/${ORGANISATIONS}")), bytes, 0, bytes.length, starts[page]);
      return bytes.toString();
    }
    export default new Proxy({}, { get: (pages, page) => (pages[page] ??= read(Number(page))) });`,
  "unhomoglyph/data.json": `let table;
    export default new Proxy({}, { get: (_, letter) => (table ??= require("./confusables.cjs").default)[letter] });`,
  "entities/decode": ["decodeHTML", "decodeHTMLAttribute"]
    .map((name) => `export const ${name} = (text) => require("entities/decode").${name}(text);`)
    .join("\n"),
};

const deferTables: Plugin = {
  name: "defer-tables",
  enforce: "pre",
  resolveId(id, importer) {
    if (id === "./confusables.cjs") return { id, external: true };
    const isOwn = importer?.startsWith(inProject("src")) && !importer.endsWith(FOR_READER);
    return id in ON_FIRST_USE && isOwn ? `\0${id}.js` : null;
  },
  load: (id) => (id.startsWith("\0") ? ON_FIRST_USE[id.slice(1, -".js".length)] : null),
};

/** The reader of documents gets its own copy of each module. What both shared would be a file without bytecode. */
const keepReaderApart: Plugin = {
  name: "keep-reader-apart",
  enforce: "pre",
  async resolveId(id, importer) {
    if (!importer?.endsWith(FOR_READER)) return null;
    const found = await this.resolve(id, importer);
    return found && !found.external ? found.id + FOR_READER : found;
  },
};

export default defineConfig({
  root: inProject("."),
  publicDir: false,
  logLevel: "warn",
  plugins: [
    keepReaderApart,
    deferTables,
    { name: "write-bytecode", writeBundle: writeBytecode },
    {
      name: "write-organisations",
      writeBundle: () => writeFileSync(`${OUTPUT}/${ORGANISATIONS}`, organisations.join("")),
    },
    { name: "write-documents", writeBundle: writeDocuments },
    { name: "make-executable", writeBundle: () => chmodSync(`${OUTPUT}/chaff.cjs`, 0o755) },
  ],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: OUTPUT,
    emptyOutDir: true,
    target: "node20",
    minify: true,
    license: { fileName: LICENCES },
    rolldownOptions: {
      input: {
        chaff: inProject("src/command/launcher.ts"),
        main: inProject("src/command/main.ts"),
        confusables: inProject("node_modules/unhomoglyph/data.json"),
        "document-reader": inProject("src/command/documents/reader-process.ts") + FOR_READER,
      },
      // This would copy the long table of public suffixes to each place that uses it.
      optimization: { inlineConst: false },
      output: {
        format: "cjs",
        exports: "named",
        entryFileNames: "[name].cjs",
        chunkFileNames: "[name].cjs",
        dynamicImportInCjs: false,
      },
    },
  },
});
