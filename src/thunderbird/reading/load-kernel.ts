import base64 from "virtual:kernel";
import { useCompiledKernel } from "../../engine/kernel/compiled";

/** The build compiles src/engine/kernel: see scripts/compile-kernel.ts. */
export function loadKernel(): void {
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    useCompiledKernel(new WebAssembly.Module(bytes));
  } catch (error) {
    // A hardened Thunderbird may have WebAssembly switched off. The same code then runs as JavaScript.
    console.warn("Chaff runs without WebAssembly:", error);
  }
}
