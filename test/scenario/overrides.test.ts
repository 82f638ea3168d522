// What --set and --vary do beyond changing one key, and the library's options.

import { describe, expect, test } from "vitest";
import { withScenarioFile } from "../../src/input/scenario/load.js";
import { siteClimate } from "../../src/input/sites.js";
import { leofade } from "../support/command.js";
import { scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";

const load = (sections, ...settings) =>
  withScenarioFile(scenarioFile(scenarioWith(sections)), settings, (scenario, warnings) => ({ scenario, warnings }));

const SHORT = { campaign: { passes: 2, sampleRateHz: 0.1 } };

describe("a new place", () => {
  const POSITION = { latitudeDeg: 49, longitudeDeg: -123, altitudeM: 90 };
  const MOVE = ["station.latitudeDeg=1", "station.longitudeDeg=2"];
  const MOVED = { latitudeDeg: 1, longitudeDeg: 2 };
  const MADRID = ["station.site=madrid"];
  const climate = { rainHeightKm: 3 };
  const whole = siteClimate("svalbard", 7);
  const LEFT_OUT = /station\.climate \(.*\) is left out/;
  const KEPT = /station\.climate \(rainHeightKm\) is kept/;

  test.each([
    ["a site replaces a position and its altitude", POSITION, MADRID, { site: "madrid" }],
    ["a position replaces a site", { site: "tampa" }, MOVE, MOVED],
    ["with an altitude", { site: "tampa" }, ["station.altitudeM=5", ...MOVE], { ...MOVED, altitudeM: 5 }],
    ["the position's climate goes too", { ...POSITION, climate }, MADRID, { site: "madrid" }, LEFT_OUT],
    ["the site's climate goes too", { site: "tampa", climate }, MOVE, MOVED, LEFT_OUT],
    ["a site replaces a pasted climate", { climate: whole }, MADRID, { site: "madrid" }, LEFT_OUT],
    [
      "a key of the climate that is set stays",
      { ...POSITION, climate },
      ["station.climate.rainPercent=4", ...MADRID],
      { site: "madrid", climate: { rainPercent: 4 } },
      LEFT_OUT,
    ],
    ["another site keeps the climate", { site: "tampa", climate }, MADRID, { site: "madrid", climate }, KEPT],
    [
      "so does a site removed with null",
      { site: "tampa", climate },
      ["station.site=null", ...MOVE],
      { ...MOVED, climate },
      KEPT,
    ],
    ["another position keeps the altitude", POSITION, MOVE, { ...POSITION, ...MOVED }, /altitudeM \(90\) is kept/],
    ["one coordinate moves a position", POSITION, ["station.latitudeDeg=1"], { ...POSITION, latitudeDeg: 1 }],
    ["a scenario with no place is completed", { climate }, MADRID, { site: "madrid", climate }],
  ])("%s", async (_, station, settings, wanted, warning = undefined) => {
    const others = { minElevationDeg: 20, antenna: { diameterM: 3, efficiency: 0.5 }, rainEdition: 5 };
    const { scenario, warnings } = await load({ station: { ...station, ...others } }, ...settings);
    expect(scenario.station).toEqual({ ...wanted, ...others });
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test.each([
    ["one coordinate for a site", { site: "tampa" }, ["station.latitudeDeg=1"]],
    ["an altitude for a site", { site: "tampa" }, ["station.altitudeM=1"]],
    ["a site and then a position", POSITION, [...MADRID, ...MOVE]],
    ["a position and then a site", { site: "tampa" }, [...MOVE, ...MADRID]],
  ])("refuses %s", async (_, station, settings) => {
    const flags = settings.flatMap((setting) => ["--set", setting]);
    expect(await leofade(scratchFolder(), "passes", scenarioFile(scenarioWith({ station })), ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/as well as station\.site.*give both latitudeDeg and longitudeDeg/),
    });
  });

  test("a varied site gives that site's own results", async () => {
    const placed = scenarioWith({ ...SHORT, station: { ...POSITION, climate: whole } });
    const { variants, warnings } = await quickCompare(placed, { vary: { "station.site": ["tampa", "madrid"] } });
    const { summary } = await quickRun(scenarioWith({ ...SHORT, station: { site: "madrid" } }));
    expect(variants[1].summary).toEqual(summary);
    expect(warnings.filter((warning) => LEFT_OUT.test(warning))).toHaveLength(1);
  });
});

describe("null", () => {
  test.each([
    ["wind.towardDge", /^--set wind\.towardDge=null: wind\.towardDge is not a known key.*Did you mean "towardDeg"/],
    ["diversty", /Did you mean "diversity"/],
    ["links.0.budgte.acm", /links\.0\.budgte is not a known key.*Did you mean "budget"/],
    ["links.0.budget.acm.table.0.nmae", /Did you mean "name"/],
    ["orbit.inclination", /Did you mean "inclinationDeg"/],
    ["station.climate.colour", /Use one of: name, /],
    ["wind.towardDeg.x", /removes nothing\.$/],
    ["constructor", /is not a known key/],
  ])("for %s warns, and changes nothing", async (key, warning) => {
    const { scenario } = await load({});
    expect(await load({}, `${key}=null`)).toEqual({ scenario, warnings: [expect.stringMatching(warning)] });
  });

  test.each(["wind.towardDeg", "diversity", "rain.files", "orbit.days", "links.0.budget.acm", "links.1.name"])(
    "for the absent key %s is quiet",
    async (key) => expect(await load({}, `${key}=null`)).toEqual(await load({})),
  );

  test("removes a key that the file misspells, quietly", async () => {
    expect(await load({ wnid: { sigmaLn: 0 } }, "wnid=null")).toEqual(await load({}));
  });

  test("among varied values warns once, and the keys of other kinds not at all", async () => {
    const vary = { "wind.towardDge": [null], "rain.model": ["excell", "goldhirsh"] };
    const { warnings } = await quickCompare(scenarioWith(SHORT), { vary });
    expect(warnings.filter((warning) => warning.includes("known key"))).toEqual([
      expect.stringMatching(/^vary wind\.towardDge: .*"towardDeg"/),
    ]);
  });
});

describe("the library's options", () => {
  const scenario = scenarioWith(SHORT);
  const vary = { "rain.cellScale": [1] };
  const ofOptions = ({ warnings }) => warnings.filter((warning) => warning.startsWith("The option"));

  test("one that is misspelt gets a warning", async () => {
    expect(ofOptions(await quickRun(scenario, { outt: "runs/a", report: false, vary }))).toEqual([
      'The option "outt" is not known, and is ignored. Did you mean "out"?',
      expect.stringContaining('"vary" is not known'),
    ]);
    expect(ofOptions(await quickCompare(scenario, { vary, onprogress() {}, samples: false }))).toEqual([
      expect.stringContaining('Did you mean "onProgress"?'),
    ]);
  });

  test("so does a folder in place of them", async () => {
    expect(ofOptions(await quickRun(scenario, "runs/a"))).toEqual([expect.stringContaining('{ out: "runs/a" }')]);
  });
});
