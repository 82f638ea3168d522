// The tests of this folder reach leofade only as a user does: through its exports and its command.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { tableFromIPC } from "apache-arrow";
import { COMMAND } from "../support/helpers.js";

export const HERE = fileURLToPath(new URL(".", import.meta.url));
export const ROOT = join(HERE, "..", "..");
export const FIXTURES = join(HERE, "..", "fixtures");
export const SCENARIOS = join(HERE, "scenarios");

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

export const words = (text) => text.split(/\s+/).filter(Boolean);

/** Runs command lines in order, and gives `{ status, stdout, stderr }` under the name of each. */
export async function leofadeEach(cwd, lines) {
  const running = promisify(execFile)(process.execPath, [join(HERE, "command-runner.mjs"), COMMAND], { cwd });
  running.child.stdin.end(JSON.stringify(Object.values(lines).map(words)));
  const results = JSON.parse((await running).stdout);
  return Object.fromEntries(Object.keys(lines).map((name, i) => [name, results[i]]));
}

/** The dotted path of every key, sorted, with a list's rows taken together. It does not look inside `closed` keys. */
export function keysOf(value, closed = []) {
  const below = (part) => {
    if (Array.isArray(part)) return part.flatMap(below);
    if (typeof part !== "object" || part === null) return [];
    return Object.entries(part).flatMap(([key, inner]) => [
      key,
      ...(closed.includes(key) ? [] : below(inner).map((path) => `${key}.${path}`)),
    ]);
  };
  return [...new Set(below(value))].sort();
}

export const columnsOf = (...path) =>
  tableFromIPC(readFileSync(join(...path))).schema.fields.map(({ name, type }) => `${name}:${type}`.replace(" ", ""));
