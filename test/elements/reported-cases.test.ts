// Text files that version 1.0.0 refused or misread, read in place. Each has a clean twin, and its right result.

import { join } from "node:path";
import { expect } from "vitest";
import { loadScenario } from "../../src/index.js";
import { loadInputs } from "../../src/input/load-inputs.js";
import { leofade } from "../support/command.js";
import { REFERENCE_FOLDER, referenceText } from "../support/reference-data.js";
import { referenceTest } from "../support/shared.js";

const folderOf = (name) => join(REFERENCE_FOLDER, "cases", name);
const expectedRows = (name) =>
  referenceText(`cases/${name}/EXPECTED.txt`)
    .match(/^ {2}\d.*/gm)
    .map((row) => row.trim());

for (const [name, warning, ...options] of [
  ["tle-in-records", /^$/],
  ["tle-html-name", /^$/],
  ["tle-no-checksum", /no checksums/],
  ["tle-bad-unchosen-set", /sets\.tle, line 9: /],
  ["tle-placeholder-checksum", /^$/, "--set", "orbit.ignoreChecksums=true"],
]) {
  referenceTest(`${name} gives its twin's passes, which are python-sgp4's`, async () => {
    const { status, stdout, stderr } = await leofade(folderOf(name), "passes", "scenario.yaml", "--json", ...options);
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(warning) });
    expect(stdout).toBe((await leofade(folderOf(name), "passes", "twin.yaml", "--json")).stdout);

    const expected = expectedRows(name).map((row) => row.split(/ +/));
    const passes = JSON.parse(stdout);
    expect(passes.map((pass) => [pass.satellite, `${pass.catalogNumber}`])).toEqual(
      expected.map((row) => row.slice(1, 3)),
    );
    for (const [i, [start]] of expected.entries()) {
      expect(Math.abs(Date.parse(passes[i].startTime) - Date.parse(`${start}Z`))).toBeLessThanOrEqual(1000);
    }
  });
}

referenceTest("tle-placeholder-checksum is refused, with the key that takes it", async () => {
  expect(await leofade(folderOf("tle-placeholder-checksum"), "passes", "scenario.yaml")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("orbit.ignoreChecksums"),
  });
});

for (const name of ["modcod-c-comments", "modcod-name-loses-rate"]) {
  referenceTest(`${name} gives its modes, with no warning`, async () => {
    const { scenario, warnings } = await loadInputs(await loadScenario(join(folderOf(name), "scenario.yaml")));
    expect(scenario.links[0].budget.acm.table.map((mode) => Object.values(mode).join(", "))).toEqual(
      expectedRows(name),
    );
    expect(warnings).toEqual([]);
  });
}

referenceTest("rain-units-in-comment is refused for its unit", async () => {
  await expect(loadScenario(join(folderOf("rain-units-in-comment"), "scenario.yaml"))).rejects.toThrow(
    /table\.csv: it speaks of "db", but the rates must be in mm\/h/,
  );
});
