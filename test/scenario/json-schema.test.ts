import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { exampleNames } from "../../src/cli/init.js";
import { scenarioJsonSchema } from "../../src/input/scenario/json-schema.js";
import { parseScenario } from "../../src/input/scenario/parse.js";
import { makePlan } from "../../src/run/make-plan.js";
import { scenarioWith } from "../support/helpers.js";

const shipped = JSON.parse(readFileSync("scenario.schema.json", "utf8"));
const isValid = new Ajv().compile(shipped);

test("the shipped JSON Schema is the one that the checks give: run npm run schema", () => {
  expect(shipped).toEqual(scenarioJsonSchema());
});

test.each(exampleNames())("it accepts the example %s", (name) => {
  expect(isValid(parse(readFileSync(`examples/${name}.yaml`, "utf8"))), JSON.stringify(isValid.errors)).toBe(true);
});

test("it accepts a manifest's scenario, which does not keep $schema", async () => {
  const orbit = { type: "elements", file: "examples/real-satellite.tle" };
  const { scenario } = await makePlan(scenarioWith({ $schema: "scenario.schema.json", orbit }));
  expect([isValid(scenario), scenario.$schema]).toEqual([true, undefined]);
});

test.each([
  [{ $schema: "scenario.schema.json", rain: {} }, true],
  [{ station: { site: "White Sands", climate: { rainRates: "gauge.csv" } } }, true],
  [{ orbit: { type: "elements", file: "a.tle", satellites: ["ISS", 5], start: "2026-01-01" } }, true],
  [{ links: [{ frequencyGhz: 20, name: "Liège ↓" }], campaign: { seed: "a" } }, true],
  [{ links: undefined }, false],
  [{ links: [{ frequencyGhz: 56 }] }, false],
  [{ links: [{ frequencyGhz: 20, name: "" }] }, false],
  [{ orbit: { type: "elements" } }, false],
  [{ orbit: { type: "elements", file: "a.tle", days: 61 } }, false],
  [{ campaign: { passes: 1.5 } }, false],
  [{ campaign: { weather: "fog" } }, false],
  [{ wind: { sigma: 1 } }, false],
])("it agrees with the checks on %j", (sections, verdict) => {
  expect(isValid(scenarioWith(sections))).toBe(verdict);
  const check = expect(() => parseScenario(scenarioWith(sections)));
  if (verdict) check.not.toThrow();
  else check.toThrow();
});
