// Removes from dist/ what neither the library nor its types reach, so that it is not shipped.
// Most of that is the command's code, which runs from the bundle.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { build } from "rolldown";

const FOLDER = "dist";

const { bin, exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** @type {(entries: string[]) => Promise<string[]>} */
async function modulesFrom(entries) {
  /** @type {string[]} */
  const found = [];
  await build({
    input: entries,
    platform: "node",
    external: (id, importer) => importer !== undefined && !id.startsWith(".") && !isAbsolute(id),
    // Node loads every module that is imported, even one that a bundle would leave out.
    plugins: [{ name: "list", moduleParsed: ({ id }) => void (isAbsolute(id) && found.push(id)) }],
    write: false,
  });
  return found;
}

/** @type {(entry: string) => string[]} */
function typesFrom(entry) {
  const tsc = join("node_modules", "typescript", "bin", "tsc");
  const args = [tsc, "--ignoreConfig", "--listFilesOnly", "--module", "nodenext", entry];
  return execFileSync(process.execPath, args, { encoding: "utf8" }).trim().split(/\r?\n/);
}

const paths = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).map((name) => join(FOLDER, name));
// The CommonJS files start the bundle. They are found by their paths, so no import leads to them.
const entries = [exports["."].default, ...Object.values(bin), ...paths.filter((path) => path.endsWith(".cjs"))];
const reached = [...(await modulesFrom(entries)), ...typesFrom(exports["."].types)];
// The tools may each spell a path their own way.
const needed = new Set(reached.map((path) => realpathSync.native(path)));

// Backwards, so that a folder comes after what it holds.
for (const path of paths.sort().reverse()) {
  if (statSync(path).isDirectory()) {
    if (readdirSync(path).length === 0) rmdirSync(path);
  } else if (!needed.has(realpathSync.native(path))) rmSync(path);
}
