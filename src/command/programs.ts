import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Sieve gives a filter no PATH. */
const USUAL_FOLDERS = ["/usr/bin", "/bin", "/usr/local/bin"];

export function findProgram(name: string): string | undefined {
  return [...(process.env.PATH ?? "").split(delimiter), ...USUAL_FOLDERS]
    .filter((folder) => folder.startsWith("/"))
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}
