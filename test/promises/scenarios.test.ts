// A scenario that ran in one release runs in every later one, and writes files with the same names in them.
// For a new key or choice, add to scenarios/, and take nothing away.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { loadScenario, openRun, runCampaign } from "../../src/index.js";
import { fileHashes, scenarioWith, scratchFolder } from "../support/helpers.js";
import { COLUMNS, ELEMENTS, MANIFEST, SUMMARY } from "./names.js";
import { columnsOf, keysOf, ROOT, readJson, SCENARIOS } from "./support.js";

const FILES = readdirSync(SCENARIOS).filter((name) => /\.(yaml|json)$/.test(name));
const written = (name) => parse(readFileSync(join(SCENARIOS, name), "utf8"));
const SCHEMA = readJson(ROOT, "scenario.schema.json");

const typeOf = (value) => (Array.isArray(value) ? "array" : typeof value);
const choiceOf = ({ properties = {} }) => Object.entries(properties).find(([, field]) => "const" in field);

function fits(form, value) {
  if (form.anyOf) return form.anyOf.some((inner) => fits(inner, value));
  const [key, field] = choiceOf(form) ?? [];
  return key ? (value[key] ?? field.default) === field.const : typeOf(value) === form.type.replace("integer", "number");
}

/** The keys, choices and forms, such as a list or a file's name, that a schema allows and none of `values` has. */
function unused(schema, values, path = "") {
  if (values.length === 0) return [path];
  // The walk would pass over whatever is behind these.
  expect(Object.keys(schema).filter((word) => /^(\$ref|allOf|patternProperties|prefixItems)$/.test(word))).toEqual([]);
  const inForm = (form) =>
    unused(
      form,
      values.filter((value) => fits(form, value)),
      `${path}(${choiceOf(form)?.[1].const ?? form.type ?? "one"})`,
    );
  const inKey = ([key, field]) =>
    unused(
      field,
      values.filter((value) => key in value).map((value) => value[key]),
      path ? `${path}.${key}` : key,
    );
  return [
    ...(schema.oneOf ?? schema.anyOf ?? []).flatMap(inForm),
    ...(schema.enum ?? []).filter((choice) => !values.includes(choice)).map((choice) => `${path}=${choice}`),
    ...(schema.items ? unused(schema.items, values.flat(), path) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(inKey),
  ];
}

test("the scenarios use every key and choice of the schema", () => {
  expect(unused(SCHEMA, FILES.map(written))).toEqual([]);
});

test("goldhirsh takes the key profile, but no other profile", async () => {
  const rain = { model: "goldhirsh", profile: "gaussianCore" };
  await expect(runCampaign(scenarioWith({ rain }))).rejects.toThrow(/always exponential/);
});

test("the walk finds what a scenario leaves out", () => {
  expect(unused(SCHEMA, [written("every-output.yaml")])).toEqual(
    expect.arrayContaining([
      "wind",
      "station.rainEdition=5",
      "orbit(fixed)",
      "links.budget.acm.table(array)",
      "rain(excell).profile=gaussianCore",
    ]),
  );
});

describe("when run,", () => {
  const runs = scratchFolder();
  const whole = join(runs, "every-output.yaml");
  beforeAll(async () => {
    for (const name of FILES) {
      await runCampaign(await loadScenario(join(SCENARIOS, name)), { out: join(runs, name), report: false });
    }
  }, 120_000);

  /** A run makes paths absolute, times exact, and tables and lists of their short forms. */
  const REWRITTEN = ["$schema", "file", "files", "start", "satellites", "table", "rainRates"];

  test.each(FILES)("%s has the values that it was given", async (name) => {
    const { manifest, summary } = await openRun(join(runs, name));
    const given = JSON.stringify(written(name), (key, value) => (REWRITTEN.includes(key) ? undefined : value));
    expect(manifest.scenario).toMatchObject(JSON.parse(given));
    expect(summary.linkSeconds).toBeGreaterThan(0);
  });

  test("they write the same files", () => {
    const others = ["manifest.json", "summary.json", "elements.json"];
    expect(Object.keys(fileHashes(whole))).toEqual([...Object.keys(COLUMNS), ...others].sort());
  });

  test.each(Object.keys(COLUMNS))("%s has its columns and their types", (name) => {
    expect(columnsOf(whole, name)).toEqual(COLUMNS[name]);
  });

  test("the JSON files have their keys", () => {
    expect(keysOf(readJson(whole, "summary.json"))).toEqual(SUMMARY);
    expect(keysOf(readJson(whole, "elements.json"))).toEqual(ELEMENTS);
    // `facts` and `measures` are for leofade alone, and are not promised to programs.
    const manifests = FILES.map((name) => readJson(runs, name, "manifest.json"));
    expect(keysOf(manifests, ["scenario", "facts", "checksums"])).toEqual([...MANIFEST, "facts", "measures"].sort());
  });
});
