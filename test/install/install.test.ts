// These fetch the dependencies from the registry, so they have a command of their own: npm run test:install

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/helpers.js";

// A user's shell has none of the settings that `npm run` gave this process about this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const npm = (cwd, ...args) => node(cwd, process.env.npm_execpath, ...args);

const TSC = resolve("node_modules/typescript/bin/tsc");

const PROGRAM = `
import { compareScenarios, createSimulator, InputError, loadScenario, openRun, runCampaign, type Summary } from "leofade";

const scenario = await loadScenario("tampa.yaml");
scenario.campaign.passes = 20;
const summary: Summary = (await runCampaign(scenario, { out: "mine", threads: 2 })).summary;
let rows = 0;
for await (const batch of (await openRun("mine")).samples()) rows += batch.numRows;
const table = (await createSimulator(scenario)).pass(17);
const { variants } = await compareScenarios(scenario, { vary: { "rain.cellScale": [1, 1] } });
if (variants[1].figures[0].difference !== 0) throw new Error("A variant differs from itself.");
// @ts-expect-error: the types know that an orbit is required
const refusal = await runCampaign({ station: { site: "tampa" }, links: [] }).catch((error: unknown) => error);
console.log(rows === 2 * summary.linkSeconds, table.numCols, refusal instanceof InputError);
`;

function expectItWorks(source) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  npm(cwd, "install", "--prefer-offline", source);
  expect(readdirSync(join(cwd, "node_modules", "leofade", "dist", "cli"))).toEqual(["main.js"]);
  writeFileSync(join(cwd, "tampa.yaml"), npm(cwd, "exec", "--no", "--", "leofade", "init"));
  expect(
    JSON.parse(npm(cwd, "exec", "--no", "--", "leofade", "run", "tampa.yaml", "--set", "campaign.passes=200", "--json"))
      .passes,
  ).toBe(200);
  expect(readdirSync(join(cwd, "runs", "tampa", "samples"))).toContain("part-000001.arrow");
  expect(readdirSync(join(cwd, "runs", "tampa"))).toContain("report.html");

  writeFileSync(join(cwd, "real.yaml"), npm(cwd, "exec", "--no", "--", "leofade", "init", "real-satellite"));
  expect(npm(cwd, "exec", "--no", "--", "leofade", "passes", "real.yaml")).toContain("EXAMPLE-EO");
  const toParquet = ["export", "runs/tampa", "--format", "parquet", "--pass", "0", "--out", "pass.parquet"];
  npm(cwd, "exec", "--no", "--", "leofade", ...toParquet);
  expect(readdirSync(cwd)).toContain("pass.parquet");
  expect(node(cwd, "--print", 'require("leofade/scenario.schema.json").title')).toBe("leofade scenario\n");

  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  node(
    cwd,
    TSC,
    "--strict",
    "--lib",
    "es2023",
    "--types",
    "node",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "program.ts",
  );
  expect(node(cwd, "program.js")).toBe("true 18 true\n");
}

test("the tarball holds only what is needed to run, and to check types against", () => {
  const [{ files, unpackedSize }] = JSON.parse(npm(".", "pack", "--dry-run", "--json"));
  const paths = files.map(({ path }) => path);
  const matching = (pattern) => paths.filter((path) => pattern.test(path)).sort();

  expect(matching(/^(?!dist\/.*\.(c?js|d\.ts)$|bundle\/[^/]*\.(cjs|bytecode)$|examples\/.*\.(yaml|tle)$)/)).toEqual([
    "LICENSE",
    "README.md",
    "build/excell-fits.json",
    "build/kernels.wasm",
    "bundle/LICENSES.txt",
    "data/map-checksums.json",
    "data/sites.json",
    "package.json",
    "scenario.schema.json",
  ]);
  // The rest of the command is in the bundle.
  expect(matching(/^dist\/cli\//)).toEqual(["dist/cli/main.js"]);
  expect(matching(/\.bytecode$/)).toHaveLength(matching(/^bundle\/.*\.cjs$/).length);
  expect(unpackedSize).toBeLessThan(12e6);

  const read = node(".", TSC, "--ignoreConfig", "--listFilesOnly", "--module", "nodenext", "dist/index.d.ts");
  expect(matching(/\.d\.ts$/).filter((path) => !read.includes(`/${path}`))).toEqual([]);
});

test("each package in the bundle has its licence there", () => {
  const code = readdirSync("bundle").flatMap((name) =>
    name.endsWith(".cjs") ? readFileSync(join("bundle", name), "utf8") : [],
  );
  const sources = code.join("\n").matchAll(/^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)/gm);
  const names = [...new Set(Array.from(sources, ([, name]) => name))];
  expect(names).toContain("apache-arrow");
  const licences = readFileSync("bundle/LICENSES.txt", "utf8");
  expect(names.filter((name) => !licences.includes(`===== ${name} `))).toEqual([]);
});

test("installed from its tarball, it runs a campaign", () => {
  const folder = scratchFolder();
  npm(".", "pack", "--pack-destination", folder);
  expectItWorks(join(folder, readdirSync(folder)[0]));
});

test("installed from a git URL, it builds and runs a campaign", () => {
  expectItWorks(`git+${pathToFileURL(resolve(".")).href}`);
});
