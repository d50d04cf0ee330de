// Completes dist/ and writes the two archives. Equal sources give equal bytes.
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { BUILD_FILES, filesForReviewers, ONLY_FOR_THE_COMMAND } from "./source-archive.ts";

const SHIPPED_AS_THEY_ARE = ["manifest.json", "_locales", "icons", "LICENSE"];
/** Zip keeps local time, so a local date is the same in every time zone. */
const FIXED_TIME = new Date(2026, 0, 1, 12);

export function packageAddOn(root: string): void {
  const dist = join(root, "dist");
  for (const name of SHIPPED_AS_THEY_ARE) cpSync(join(root, name), join(dist, name), { recursive: true });
  writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), thirdPartyLicences(root));
  mkdirSync(join(root, "artifacts"), { recursive: true });
  writeFileSync(join(root, "artifacts/chaff.xpi"), zip(dist, filesIn(dist, readdirSync(dist))));
  const sources = filesIn(root, [...SHIPPED_AS_THEY_ARE, ...BUILD_FILES]).filter(
    (path) => !ONLY_FOR_THE_COMMAND.test(path),
  );
  writeFileSync(join(root, "artifacts/chaff-source.zip"), zip(root, sources, filesForReviewers(root)));
}

function zip(folder: string, paths: string[], texts: Record<string, string> = {}): Uint8Array {
  const files = [
    ...Object.entries(texts).map(([path, text]) => [path, Buffer.from(text)]),
    ...paths.sort().map((path) => [path, readFileSync(join(folder, path))]),
  ];
  return zipSync(Object.fromEntries(files), { mtime: FIXED_TIME, level: 9 });
}

function filesIn(folder: string, paths: string[]): string[] {
  return paths.flatMap((path) => {
    if (!statSync(join(folder, path)).isDirectory()) return path;
    return filesIn(
      folder,
      readdirSync(join(folder, path)).map((name) => `${path}/${name}`),
    );
  });
}

function thirdPartyLicences(root: string): string {
  const folderOf = (name: string): string => join(root, "node_modules", name);
  const about = (folder: string): { version: string; dependencies?: object } =>
    JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const names = new Set(Object.keys(about(root).dependencies ?? {}));
  // Only the command is built from it.
  names.delete("imapflow");
  for (const name of names)
    for (const each of Object.keys(about(folderOf(name)).dependencies ?? {})) names.add(each);

  const sections = [...names].sort().map((name) => {
    const notices = readdirSync(folderOf(name)).filter((file) => /^(licen[sc]e|notice)/i.test(file));
    if (notices.length === 0) throw new Error(`${name} has no licence file to ship.`);
    const texts = notices.sort().map((file) => readFileSync(join(folderOf(name), file), "utf8").trim());
    return `===== ${name} ${about(folderOf(name)).version} =====\n\n${texts.join("\n\n")}\n`;
  });
  // Two packages hold others' work without its licence, and the table of organisations is made from three more.
  return [...sections, readFileSync(join(root, "scripts/inner-licences.txt"), "utf8")].join("\n");
}
