import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SIGNS, TOKEN_KINDS } from "../../../src/engine/tokens/token-kinds";

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");

function messagesOf(language: string): Record<string, string> {
  const file: Record<string, { message: string }> = JSON.parse(read(`_locales/${language}/messages.json`));
  return Object.fromEntries(Object.entries(file).map(([key, { message }]) => [key, message]));
}

/** The members of a union of strings, which exists only as a type. */
function membersOf(type: string, path: string): string[] {
  const union = read(path).match(new RegExp(`type ${type} =([^;]+);`))?.[1] ?? "";
  return [...union.matchAll(/"(\w+)"/g)].map(([, member]) => member);
}

const placeholdersIn = (text: string) => [...new Set(text.match(/\$\d/g))].sort();
const english = messagesOf("en");
const keys = Object.keys(english);
const namesAfter = (prefix: string) =>
  keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));

describe("the English messages", () => {
  test.each([
    ["error_", membersOf("ErrorCode", "src/engine/chaff-error.ts")],
    ["token_", [...TOKEN_KINDS]],
    ["sign_", [...SIGNS]],
  ])("have one %s message for each that the engine knows", (prefix, names) => {
    expect(namesAfter(prefix).sort()).toEqual(names.sort());
  });

  test("give each error room for its detail", () => {
    expect(namesAfter("error_").filter((code) => !english[`error_${code}`].includes("$1"))).toEqual([]);
  });

  test("have keys that differ in more than letter case, which Thunderbird ignores", () => {
    expect(new Set(keys.map((key) => key.toLowerCase())).size).toBe(keys.length);
  });

  test("are all used", () => {
    const files = readdirSync(new URL("../../../src", import.meta.url), {
      recursive: true,
      encoding: "utf8",
    });
    const source = files
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => read(`src/${file}`))
      .join("\n");
    const manifest = read("manifest.json");
    // A key of the form family_member may be put together at run time.
    const isBuilt = ([family, member]: string[]) =>
      source.includes(`\`${family}_\${`) && new RegExp(`"${member}"|\\b${member}:`).test(source);
    const isUsed = (key: string) =>
      source.includes(`"${key}"`) ||
      (key.startsWith("menu") && source.includes(`${key}: `)) ||
      manifest.includes(`__MSG_${key}__`) ||
      isBuilt(key.split("_"));
    expect(keys.filter((key) => !isUsed(key))).toEqual([]);
  });
});

describe.each(["en", "de", "fr", "es", "ja"])("the messages in %s", (language) => {
  const messages = messagesOf(language);

  test("have the English keys, and name their language", () => {
    expect(Object.keys(messages)).toEqual(keys);
    expect(messages.language).toBe(language);
  });

  test("have the English placeholders in each plural form", () => {
    for (const key of keys) {
      for (const form of messages[key].split("|")) {
        expect(form, key).not.toBe("");
        expect(placeholdersIn(form), key).toEqual(placeholdersIn(english[key]));
      }
    }
  });

  test("have plural forms only where English has them", () => {
    expect(keys.filter((key) => messages[key].split("|").length > english[key].split("|").length)).toEqual(
      [],
    );
  });

  test("hold nothing that Thunderbird would take for a named placeholder", () => {
    expect(keys.filter((key) => /\$\w+\$/.test(messages[key]))).toEqual([]);
  });
});
