// Usage: npm run fuzz -- [SEED] [ROUNDS]
import { damage, WHOLE_FILES } from "./damaged-files";
import { FILE_PARSERS } from "./file-parsers";
import { fuzz } from "./fuzz";
import { PARSERS } from "./parsers";

const [seed = 1, rounds = 1000] = process.argv.slice(2).map(Number);

function report(name, findings) {
  console.log(`${name}: ${findings.length} findings`);
  for (const finding of findings.slice(0, 5)) console.log(`  ${JSON.stringify(finding)}`);
  if (findings.length > 0) process.exitCode = 1;
}

for (const [name, parser] of Object.entries({ ...PARSERS, ...FILE_PARSERS }))
  report(name, fuzz(...parser, seed, rounds));
for (const [name, file] of Object.entries(WHOLE_FILES))
  report(name, await damage(...file, seed, 10 * rounds));
