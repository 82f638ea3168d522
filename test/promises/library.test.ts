// A program written against one release compiles and runs with every later one.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { scratchFolder } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";
import { HERE, ROOT, SCENARIOS, words } from "./support.js";

const VALUES = words("InputError compareScenarios createSimulator loadScenario openRun runCampaign");
const TYPES = words(`CompareOptions Comparison Manifest Progress Run RunOptions RunResult Scenario ScenarioInput
  Simulator Summary`);

/** What the braces of imports or exports name. */
const namesIn = (lists) => lists.flatMap((list) => list.split(",").flatMap((entry) => words(entry).slice(-1))).sort();

test("the library exports the pinned names, and the program imports them all", () => {
  expect(Object.keys(library).sort()).toEqual(VALUES);
  const pinned = [...VALUES, ...TYPES].sort();

  const declared = readFileSync(join(ROOT, "dist", "index.d.ts"), "utf8");
  const lists = Array.from(declared.matchAll(/^export (?:type )?\{(.*?)\}/gms), ([, list]) => list);
  // An export of another form would not be seen.
  expect(lists.length).toBe(declared.match(/^export\b/gm).length);
  expect(namesIn(lists)).toEqual(pinned);

  const [, imported] = /\{([^{]*)\} from "leofade"/.exec(readFileSync(join(HERE, "program.ts"), "utf8"));
  expect(namesIn([imported])).toEqual(pinned);
});

test("a user's program compiles strictly against the built types, runs, and ends by itself", SLOW, () => {
  const cwd = scratchFolder();
  cpSync(SCENARIOS, cwd, { recursive: true });
  cpSync(join(HERE, "program.ts"), join(cwd, "program.ts"));
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules", "leofade"), "junction");
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 50_000 });

  const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
  const flags = words(`--strict --noUncheckedIndexedAccess --noUnusedLocals --module nodenext --target es2022
    --lib es2023 --types node`);
  const compiled = node(tsc, ...flags, "--typeRoots", join(ROOT, "node_modules", "@types"), "program.ts");
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  expect(node("program.js")).toMatchObject({ status: 0, stdout: "done\n", stderr: "" });
});
