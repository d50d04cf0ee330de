// Compiles the engine's innermost loops to WebAssembly. Equal sources give equal bytes.
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const KERNEL = inProject("src/engine/kernel");
const MODULE_NAME = "virtual:kernel";
/** Nothing is ever freed, so there is no collector. `abort=` traps in place of calling the host. */
const OPTIONS = "-O3 --runtime stub --uncheckedBehavior always --noAssert --use abort=";

/** The compiler takes seconds to start, so its output is kept until the sources or the packages change. */
export async function compileKernel(): Promise<Buffer> {
  const digest = createHash("sha256").update(OPTIONS);
  for (const name of readdirSync(KERNEL).sort()) digest.update(readFileSync(join(KERNEL, name)));
  const kept = inProject(`node_modules/.cache/kernel-${digest.digest("hex")}.wasm`);
  if (!existsSync(kept)) await compileTo(kept);
  return readFileSync(kept);
}

async function compileTo(path: string): Promise<void> {
  const asc = await import("assemblyscript/asc");
  // Two builds may run at once.
  const draft = `${path}.${randomUUID()}.wasm`;
  mkdirSync(dirname(path), { recursive: true });
  const { error, stderr } = await asc.main([
    "exports.as.ts",
    "--baseDir",
    KERNEL,
    "--outFile",
    draft,
    ...OPTIONS.split(" "),
  ]);
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  renameSync(draft, path);
}

/** Offers the bytes as a module, since the add-on may not fetch even its own files. */
export function kernelPlugin(): Plugin {
  return {
    name: "compile-kernel",
    resolveId: (id) => (id === MODULE_NAME ? `\0${id}` : null),
    async load(id) {
      if (id !== `\0${MODULE_NAME}`) return null;
      return `export default "${(await compileKernel()).toString("base64")}";`;
    },
  };
}
