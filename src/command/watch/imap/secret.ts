// Where the password or the token comes from. It is kept in no file, and quoted in no error.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline/promises";
import { text } from "node:stream/consumers";
import { CommandError, EXIT, systemCode } from "../../errors";
import type { WatchOptions } from "../../options/watch";
import { isTerminal, writeError } from "../../streams";

/** Asked again for each login. */
export type SecretSource = () => Promise<{ pass: string } | { accessToken: string }>;

const COMMAND_MS = 120_000;

export async function secretSource(options: WatchOptions, user: string): Promise<SecretSource> {
  const { passwordFile, passwordCommand, tokenCommand } = options;
  if (tokenCommand !== null)
    return async () => ({ accessToken: await printedBy(tokenCommand, "--token-command") });
  if (passwordCommand !== null)
    return async () => ({ pass: await printedBy(passwordCommand, "--password-command") });
  if (passwordFile !== null) return async () => ({ pass: await storedIn(passwordFile) });
  if (!(await isTerminal(0)))
    throw new CommandError("--watch needs --password-file, --password-command or --token-command.");
  const pass = firstLine(await typed(`Password for ${user}: `), "the prompt");
  return async () => ({ pass });
}

/** The name is left out too, as it may be the password itself, given by mistake. */
async function storedIn(path: string): Promise<string> {
  const content = await readFile(path, "utf8").catch((error: unknown) => {
    throw new CommandError(`the file of --password-file cannot be read (${systemCode(error)}).`);
  });
  return firstLine(content, "--password-file");
}

async function printedBy(command: string, flag: string): Promise<string> {
  const child = spawn(command, { shell: true, stdio: ["inherit", "pipe", "inherit"], timeout: COMMAND_MS });
  const output = text(child.stdout);
  const [code, signal] = await once(child, "exit");
  if (code !== 0) throw new CommandError(`${flag} ended with ${signal ?? `code ${code}`}.`);
  return firstLine(await output, flag);
}

/** With no output, readline shows nothing of what is typed. */
async function typed(prompt: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  terminal.on("SIGINT", () => process.exit(EXIT.failed));
  writeError(prompt);
  const line = await Promise.race([terminal.question(""), once(terminal, "close").then(() => "")]);
  terminal.close();
  writeError("\n");
  return line;
}

function firstLine(content: string, source: string): string {
  const [line] = content.split(/\r?\n/);
  if (!line) throw new CommandError(`${source} gave an empty line.`);
  return line;
}
