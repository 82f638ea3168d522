// Writes dist/.npmignore, which keeps out of the tarball the files that neither the library nor its types import.
// Most of those are the command's code, which runs from the bundle.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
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
// rolldown and tsc may spell the same path differently, so real paths are compared.
const needed = new Set(reached.map((path) => realpathSync.native(path)));

const unneeded = paths.filter((path) => statSync(path).isFile() && !needed.has(realpathSync.native(path)));
const lines = unneeded.map((path) => `/${relative(FOLDER, path).replaceAll(sep, "/")}\n`);
writeFileSync(join(FOLDER, ".npmignore"), lines.sort().join(""));
