// Installs the dependencies if they are missing or out of date, and builds if a source is newer than the build.
// It runs before anything is installed and on any system, so it is plain JavaScript that needs no shell.

import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STAMP = join("build", "built");
const COMMAND = join("dist", "cli", "main.js");
/** These run on what tsc has made. */
const LAST_STEPS = ["fit-sites.js", "bundle.js", "trim-tarball.js"].map((name) => join("scripts", name));

/** @type {(folder: string) => { version: string, bin: Record<string, string>, dependencies: object, devDependencies: object }} */
const packageIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/**
 * Output goes to standard error, to keep it out of what `npm pack --json` prints.
 * @param {string[]} args
 */
function runNode(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = packageIn(".");
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const folder = join("node_modules", name);
    return existsSync(join(folder, "package.json")) && packageIn(folder).version === version;
  });
}

function install() {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this through npm: "npm run build".');
  // The flags undo settings that the npm which called us may have left in the environment.
  runNode(npm, "ci", "--ignore-scripts", "--include=dev", "--no-global", "--no-dry-run", "--prefix", process.cwd());
}

/** @returns {boolean} */
function isBuilt() {
  if (!existsSync(STAMP) || !existsSync(COMMAND)) return false;
  // The bundle's bytecode is for one version of Node.
  if (readFileSync(STAMP, "utf8") !== process.version) return false;
  const sources = ["assembly", "data", "src"].flatMap((folder) => [
    folder,
    ...readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
  ]);
  const builtMs = statSync(STAMP).mtimeMs;
  return [...sources, ...LAST_STEPS, "asconfig.json", "tsconfig.json", "package.json"].every(
    (path) => statSync(path).mtimeMs < builtMs,
  );
}

/** @type {(name: string, tool: string) => void} */
const runTool = (name, tool) =>
  runNode(join("node_modules", name, packageIn(join("node_modules", name)).bin[tool] ?? ""));

/** The checked kernels are kept. The tests that use them build them, and know when they are out of date. */
function removeBuild() {
  const built = existsSync("build") ? readdirSync("build").filter((name) => !name.startsWith("kernels-checked.")) : [];
  for (const path of [...built.map((name) => join("build", name)), "dist", "bundle"]) {
    rmSync(path, { recursive: true, force: true });
  }
}

function build() {
  const start = new Date();
  removeBuild();
  runTool("assemblyscript", "asc");
  runTool("typescript", "tsc");
  for (const script of LAST_STEPS) runNode(script);
  chmodSync(COMMAND, 0o755);
  writeFileSync(STAMP, process.version);
  // The stamp gets the time at which the build began, so that a file saved during the build counts as newer.
  utimesSync(STAMP, start, start);
}

if (!isInstalled()) install();
if (!isBuilt()) build();
