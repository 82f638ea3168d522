// Grids as others made them, read in place.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { NO_MEMO } from "../../src/base/memo.js";
import { readRadarGrids } from "../../src/input/grids/radar-grids.js";
import { leofade } from "../support/command.js";
import { expectNear, scratchFolder } from "../support/helpers.js";
import { REFERENCE_FOLDER } from "../support/reference-data.js";
import { slowReferenceTest } from "../support/shared.js";

const FLAGS = ["--json", "--no-samples", "--no-report", "--quiet", "--threads", "1"];

async function runCase(name, scenario, ...flags) {
  const file = join(REFERENCE_FOLDER, "cases", name, scenario);
  const { status, stdout, stderr } = await leofade(scratchFolder(), "run", file, ...FLAGS, ...flags);
  expect(status).toBe(0);
  const [link] = JSON.parse(stdout).links;
  return { link, stderr };
}

slowReferenceTest("a scale in a sidecar gives the figures of the grid in mm/h", async () => {
  const twin = await runCase("radar-scale-in-sidecar", "twin.yaml");
  expect(await runCase("radar-scale-in-sidecar", "scenario.yaml")).toEqual({ link: twin.link, stderr: "" });
});

slowReferenceTest(
  "tenths of mm/h get a warning, and with rain.scale give the figures of the grid in mm/h",
  async () => {
    const name = "radar-scaled-integers";
    expect((await runCase(name, "scenario.yaml")).stderr).toMatch(/whole numbers.*rain\.scale/s);
    const twin = await runCase(name, "twin.yaml");
    expect(await runCase(name, "scenario.yaml", "--set", "rain.scale=0.1")).toEqual({ link: twin.link, stderr: "" });
  },
);

slowReferenceTest("Web Mercator gives the figures of the grid in ground metres, to 1 %", async () => {
  const [twin, found] = [
    await runCase("radar-projected", "twin.yaml"),
    await runCase("radar-projected", "scenario.yaml"),
  ];
  const rainDbAt = ({ link }, percent) => link.exceedance.find((row) => row.percent === percent).rainDb;
  for (const percent of [10, 1]) expectNear(rainDbAt(found, percent), rainDbAt(twin, percent), 0.01);
  expect(found.stderr).toBe("");
});

slowReferenceTest("no measured grid gets a warning", async () => {
  const files = ["radar", "measured/radar"].flatMap((folder) =>
    readdirSync(join(REFERENCE_FOLDER, folder), { recursive: true })
      .filter((name) => /\.asc(\.gz)?$/.test(name))
      .map((name) => join(REFERENCE_FOLDER, folder, name)),
  );
  expect(files.length).toBeGreaterThan(50);
  expect((await readRadarGrids({ files }, NO_MEMO)).warnings).toEqual([]);
});
