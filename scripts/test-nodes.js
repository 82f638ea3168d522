// Runs `npm test` on each supported version of Node, or on the versions given: npm run test:nodes -- 22
// The binaries come from the npm package `node`, and stay in npm's cache.

import { execFileSync, spawnSync } from "node:child_process";
import { delimiter, dirname } from "node:path";

const SUPPORTED = ["20", "22", "24"];

const { npm_execpath: npm = "", PATH } = process.env;
if (!npm) throw new Error('Run this through npm: "npm run test:nodes".');

/** @type {(version: string) => string} */
function fetchNode(version) {
  const args = [npm, "exec", "--yes", `--package=node@${version}`, "--", "node", "--print", "process.execPath"];
  const node = execFileSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
  const found = execFileSync(node, ["--version"], { encoding: "utf8" }).trim();
  // The package fetches its binary in an install script. If that did not run, `node` is the system's own version.
  if (!`${found}.`.startsWith(`v${version}.`)) {
    throw new Error(`npm gave Node ${found}, not ${version}. Let it run the install script of the package "node".`);
  }
  return node;
}

/** @type {(version: string) => boolean} */
function passesOn(version) {
  console.log(`\nNode ${version}`);
  const node = fetchNode(version);
  // npm scripts find Node on the PATH. Set it in place: on Windows, a copied environment could hold both Path and PATH.
  process.env.PATH = dirname(node) + delimiter + PATH;
  return spawnSync(node, [npm, "test"], { stdio: "inherit" }).status === 0;
}

const versions = process.argv.length > 2 ? process.argv.slice(2) : SUPPORTED;
const failed = versions.filter((version) => !passesOn(version));
for (const version of versions) console.log(`Node ${version}: ${failed.includes(version) ? "FAILED" : "passed"}`);
process.exitCode = failed.length > 0 ? 1 : 0;
