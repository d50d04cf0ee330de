// What the add-on site's reviewers get: only what builds the add-on, and how to build it.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { release, type } from "node:os";
import { join } from "node:path";

export const BUILD_FILES = [
  "src",
  "tsconfig.json",
  "vite.config.ts",
  ...["compile-kernel.ts", "inner-licences.txt", "package-add-on.ts", "source-archive.ts"].map(
    (name) => `scripts/${name}`,
  ),
];
export const ONLY_FOR_THE_COMMAND = /^src\/command\//;
const BUILD_TOOLS = ["assemblyscript", "fflate", "vite"];

type Versions = Record<string, string>;
interface Package {
  version: string;
  dependencies?: Versions;
  devDependencies?: Versions;
  optionalDependencies?: Versions;
}
type Packages = Record<string, Package>;

/** The files that differ from the project's own, which name its tests and their tools. */
export function filesForReviewers(root: string): Record<string, string> {
  const read = (name: string) => JSON.parse(readFileSync(join(root, name), "utf8"));
  const { name, version, license, dependencies, devDependencies: all } = read("package.json");
  const devDependencies = Object.fromEntries(BUILD_TOOLS.map((tool) => [tool, all[tool]]));
  const about = { name, version, license, dependencies, devDependencies };
  const lock = read("package-lock.json");
  const packages = neededAmong({ ...lock.packages, "": about });
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return {
    "README.md": instructions(version, packages),
    "package.json": json({ ...about, private: true, type: "module", scripts: { build: "vite build" } }),
    "package-lock.json": json({ ...lock, packages }),
  };
}

function neededAmong(packages: Packages): Packages {
  /** As Node looks for it: in each folder upwards. */
  const pathOf = (name: string, from: string): string | undefined => {
    const path = `${from && `${from}/`}node_modules/${name}`;
    if (path in packages) return path;
    return from ? pathOf(name, from.slice(0, Math.max(0, from.lastIndexOf("/node_modules/")))) : undefined;
  };
  const needed = new Set([""]);
  for (const path of needed) {
    const { dependencies, devDependencies, optionalDependencies } = packages[path] as Package;
    for (const name of Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies }))
      needed.add(pathOf(name, path) ?? "");
  }
  return Object.fromEntries(Object.entries(packages).filter(([path]) => needed.has(path)));
}

/** It names the system and the tools of this very build. */
function instructions(version: string, packages: Packages): string {
  const linux = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  const system = /^PRETTY_NAME="(.*)"/m.exec(linux)?.[1] ?? `${type()} ${release()}`;
  const npm = execSync("npm --version", { encoding: "utf8" }).trim();
  const tools = BUILD_TOOLS.map((tool) => `${tool} ${packages[`node_modules/${tool}`]?.version}`);
  return `# The source of Chaff ${version}

## Build environment

- System: ${system}, ${process.arch}
- Node.js ${process.versions.node}, from https://nodejs.org/dist/${process.version}/
- npm ${npm}, from \`npm install --global npm@${npm}\`
- ${tools.join(", ")} and the libraries, all of which \`npm ci\` installs

## Build steps

\`\`\`sh
npm ci
npm run build
\`\`\`

This writes \`artifacts/chaff.xpi\`, with the same bytes as the submitted add-on. \`dist/\` has it unpacked.

## Notes for review

- The WebAssembly in the add-on is compiled from \`src/engine/kernel/\`, by \`scripts/compile-kernel.ts\`.
- Nothing is minified by this build. PDF.js, in \`document-worker.js\`, comes with short names from the package unpdf.
- PDF.js has calls of the \`Function\` constructor. Chaff switches them off with \`isEvalSupported: false\`, and the
  add-on's content security policy forbids them.
`;
}
