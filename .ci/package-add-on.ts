// Completes dist/ and writes the two archives. Equal sources give equal bytes.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";

const SHIPPED_AS_THEY_ARE = ["manifest.json", "_locales", "icons", "LICENSE"];
const SOURCES = [
  ...SHIPPED_AS_THEY_ARE,
  ...[".ci", ".gitattributes", ".gitignore", ".npmrc", "README.md", "biome.json", "docs", "src", "test"],
  ...["package-lock.json", "package.json", "tsconfig.json", "vite.config.ts", "vitest.config.ts"],
];
/** Zip keeps local time, so a local date is the same in every time zone. */
const FIXED_TIME = new Date(2026, 0, 1, 12);

export function packageAddOn(root: string): void {
  const dist = join(root, "dist");
  for (const name of SHIPPED_AS_THEY_ARE) cpSync(join(root, name), join(dist, name), { recursive: true });
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), thirdPartyLicences(root));
  mkdirSync(join(root, "artifacts"), { recursive: true });
  writeFileSync(join(root, "artifacts/chaff.xpi"), zip(dist, readdirSync(dist)));
  writeFileSync(join(root, "artifacts/chaff-source.zip"), zip(root, SOURCES));
}

function zip(folder: string, names: string[]): Uint8Array {
  const paths = names.filter((name) => existsSync(join(folder, name))).flatMap((name) => filesIn(folder, name));
  const files = paths.sort().map((path) => [path, readFileSync(join(folder, path))]);
  return zipSync(Object.fromEntries(files), { mtime: FIXED_TIME, level: 9 });
}

function filesIn(folder: string, path: string): string[] {
  if (!statSync(join(folder, path)).isDirectory()) return [path];
  return readdirSync(join(folder, path)).flatMap((name) => filesIn(folder, `${path}/${name}`));
}

function thirdPartyLicences(root: string): string {
  const lock: { packages: Record<string, { version: string; dev?: boolean; devOptional?: boolean }> } =
    JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  return Object.entries(lock.packages)
    .filter(([path, { dev, devOptional }]) => path !== "" && !dev && !devOptional)
    .map(([path, { version }]) => {
      const notices = readdirSync(join(root, path)).filter((name) => /^(licen[sc]e|notice)/i.test(name));
      if (notices.length === 0) throw new Error(`${path} has no licence file to ship.`);
      const texts = notices.sort().map((name) => readFileSync(join(root, path, name), "utf8").trim());
      return `===== ${path.split("node_modules/").at(-1)} ${version} =====\n\n${texts.join("\n\n")}\n`;
    })
    .join("\n");
}
