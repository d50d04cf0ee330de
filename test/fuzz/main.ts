// Usage: npm run fuzz -- [SEED] [ROUNDS]
import { fuzz } from "./fuzz";
import { PARSERS } from "./parsers";

const [seed = 1, rounds = 1000] = process.argv.slice(2).map(Number);
for (const [name, [parse, scraps]] of Object.entries(PARSERS)) {
  const findings = fuzz(parse, scraps, seed, rounds);
  console.log(`${name}: ${findings.length} findings`);
  for (const finding of findings.slice(0, 5)) console.log(`  ${JSON.stringify(finding)}`);
  if (findings.length > 0) process.exitCode = 1;
}
