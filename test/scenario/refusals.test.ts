import { expect, test } from "vitest";
import { createSimulator, InputError } from "../../src/index.js";
import { siteClimate } from "../../src/input/sites.js";
import { makePlan } from "../../src/run/make-plan.js";
import { column, scenarioWith } from "../support/helpers.js";

const climate = (keys) => ({ station: { site: "tampa", climate: keys } });
const rates = (...rows) => climate({ rainRates: rows.map(([percent, mmPerHour]) => ({ percent, mmPerHour })) });
const circular = (keys) => ({ orbit: { type: "circular", altitudeKm: 800, ...keys } });
const elements = (keys) => ({ orbit: { type: "elements", file: "examples/real-satellite.tle", ...keys } });

test.each([
  [{ staton: {} }, /^staton: is not a known key\. Did you mean "station"\?$/],
  [{ links: [{ frequency: 20 }] }, /^links\.0\.frequency: .*Did you mean "frequencyGhz"/],
  [{ links: [{ frequencyGHz: 20 }] }, /Did you mean "frequencyGhz"/],
  [{ links: [{ frequencyGhz: 27, 5: null }] }, /with a point, not a comma/],
  [{ wind: { colour: "blue" } }, /Use one of: medianKmPerHour, sigmaLn, towardDeg/],
  [{ orbit: undefined }, /^orbit: is missing/],
  [{ orbit: { altitudeKm: 800 } }, /^orbit\.type: is missing.*circular, geostationary, fixed/],
  [{ orbit: { type: "circlar" } }, /^orbit\.type: "circlar" is not known\. Did you mean "circular"/],
  [{ rain: { model: "excel" } }, /Did you mean "excell"/],
  [{ rain: { cells: [] } }, /^rain\.cells: is used only with rain\.model: cells/],
  [{ rain: "goldhirsh" }, /^rain: .*such as \{ model: excell \}/],
  [{ station: { site: "Tamba" } }, /^station\.site: .*Did you mean "tampa"/],
  [{ output: { columns: ["raindb"] } }, /^output\.columns\.0: .*Did you mean "rain_db"/],
  [{ links: [{ frequencyGhz: 20e9 }] }, /from 4 to 55 GHz\. If that is in Hz, write 20\./],
  [{ links: [{ frequencyGhz: "27,5" }] }, /decimal point/],
  [{ links: [{ frequencyGhz: Number.NaN }] }, /is NaN, but must be a number/],
  [{ links: [{ frequencyGhz: 20, name: "a\u001b[2J" }] }, /one line of text/],
  [{ links: [20, 30].map((frequencyGhz) => ({ frequencyGhz, name: "up" })) }, /^links\.1\.name: "up" is also/],
  [{ links: new Array(17).fill({ frequencyGhz: 20 }) }, /has 17 entries, but must be a list of 1 to 16/],
  [{ links: { frequencyGhz: 20 } }, /Begin each entry with "- "/],
  [circular({ altitudeKm: 800000 }), /If that is in metres, write 800\./],
  [circular({ altitudeKm: 35786 }), /use type: geostationary/],
  [{ station: { site: "tampa", antenna: { efficiency: 65 } } }, /per cent, write 0\.65/],
  [{ station: { site: "tampa", minElevationDeg: 4 } }, /from 5 to 89°/],
  [{ atmosphere: { temperatureK: 20 } }, /°C, write 293\.15/],
  [{ station: { latitudeDeg: -97, longitudeDeg: 30 } }, /swapped/],
  [{ station: { latitudeDeg: 7, longitudeDeg: 30 } }, /^station: .*needs the ITU-R maps.*"leofade maps download"/],
  [
    { station: { latitudeDeg: 7, longitudeDeg: 30, climate: { rainPercent: 3 } } },
    /rest of station\.climate: altitudeM, rainH/,
  ],
  [{ station: { latitudeDeg: 7 } }, /^station: needs a site, or both latitudeDeg and longitudeDeg/],
  [{ station: { site: "tampa", rainEdition: 6 } }, /must be 7 or 5\. Edition 6 has the rain rates of edition 5/],
  [{ station: { site: "tampa", minElevationDeg: 89.5 } }, /from 5 to 89°/],
  [{ links: [{ frequencyGhz: 55.1 }] }, /from 4 to 55 GHz/],
  [{ campaign: { sampleRateHz: 0.09 } }, /from 0\.1 to 1000 Hz/],
  [elements({ days: 61 }), /^orbit\.days: is 61, but must be a number from 0\.001 to 60 days/],
  [elements({ start: "06/01/2026" }), /^orbit\.start: .*such as 2026-05-30/],
  [elements({ start: "2026-02-30" }), /^orbit\.start: /],
  [elements({ satellites: [] }), /^orbit\.satellites: has 0 entries/],
  [elements({ satellites: [1, { name: "a" }] }), /^orbit\.satellites\.1: .*a name or a catalogue number/],
  [elements({ file: "https://example.org/a.tle" }), /^orbit\.file: is an address\. Download/],
  [elements({ file: undefined }), /^orbit\.file: is missing/],
  [elements({ file: "absent.tle" }), /^orbit\.file: Cannot read .*absent\.tle: there is no such file/],
  [climate({ rainRates: [{ percent: 0.01, mmPerHour: "70" }] }), /^station\.climate\.rainRates\.0\.mmPerHour: is "70"/],
  [climate({ rainRates: [{ percent: 0.01, mmPerHr: 70 }] }), /rainRates\.0\.mmPerHr: .*Did you mean "mmPerHour"/],
  [climate({ rainRates: 70 }), /rainRates: is 70, but must be a list .* or the path of a CSV file/],
  [{ station: { site: "tampa", latitudeDeg: 60 } }, /^station\.latitudeDeg: is given as well as station\.site/],
  [{ campaign: { sampleRateHz: 1001 } }, /from 0\.1 to 1000 Hz/],
  [{ campaign: { runSeconds: 86401 } }, /to 86400 s/],
  [{ campaign: { passes: 2 ** 32 } }, /from 1 to 4294967295/],
  [{ campaign: { passes: 2.5 } }, /whole number/],
  [{ campaign: { passes: 10, linkSeconds: 1e6 } }, /Keep one of the two/],
  [{ campaign: { linkSeconds: 1e14 } }, /^campaign\.linkSeconds: takes \d+ passes/],
  [{ campaign: { seed: 2 ** 60 } }, /^campaign\.seed: .*Put it in quotes/],
  [
    { orbit: { type: "fixed", elevationDeg: 30 }, campaign: { sampleRateHz: 1000, runSeconds: 10001 } },
    /10001000 rows in one pass/,
  ],
  [
    { station: { site: "svalbard" }, ...circular({ inclinationDeg: 53 }) },
    /^orbit: .*never rises above the mask of 10°/,
  ],
  [{ orbit: { type: "geostationary", longitudeDeg: 100 } }, /below the horizon/],
  [{ orbit: { type: "fixed", elevationDeg: 7 } }, /7° is below the mask of 10°/],
  [{ ...climate({ rainRates: [] }), campaign: { weather: "rain" } }, /^campaign\.weather: is rain, but/],
  [rates([99.99, 70], [99.9, 20]), /not an availability/],
  [rates([0.01, 0], [0.1, 20]), /must fall as the percentage rises/],
  [rates([2, 0.1], [3, 0.1]), /0\.1 mm\/h at two percentages/],
  [circular({ type: "fixed", elevationDeg: 40 }), /^orbit\.altitudeKm: is used only with orbit\.type: circular/],
  [rates([0.1, 70], [0.1, 20]), /two rows for 0\.1 %/],
  [rates([0.01, 70], [5, 1]), /^station\.climate\.rainPercent: is 3\.41764 %, but the table has rain for 5 %/],
])("refuses %j", async (sections, message) => {
  const error = await createSimulator(scenarioWith(sections)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

const gains = async (sections) => column((await createSimulator(scenarioWith(sections))).pass(1), "path_gain_db");

test.each([" WHITE SANDS ", "White Sands", "white_sands"])("%j is white-sands", async (site) => {
  expect(await gains({ station: { site } })).toEqual(await gains({ station: { site: "white-sands" } }));
});

test.each(["Tampa", " TAMPA ", "Malargüe"])("%j is a site", async (site) => {
  expect((await makePlan(scenarioWith({ station: { site } }))).scenario.station.site).toMatch(/^(tampa|malargue)$/);
});

test("any key of a site's climate can be replaced, and the others stay", async () => {
  const [tampa, other] = [siteClimate("tampa", 5), siteClimate("guam")];
  for (const key of Object.keys(tampa)) {
    const value = key === "rainRates" ? other.rainRates.slice(0, 12) : other[key];
    const { scenario } = await makePlan(
      scenarioWith({ station: { site: "tampa", rainEdition: 5, climate: { [key]: value } } }),
    );
    expect(scenario.station.climate).toEqual({ ...tampa, [key]: value });
  }
});

test("a position with a whole climate, in any order of rows, is as good as a site", async () => {
  const { name, latitudeDeg, longitudeDeg, altitudeM, ...weather } = siteClimate("singapore");
  const shuffled = {
    ...weather,
    rainRates: weather.rainRates.toReversed(),
    waterVapour: weather.waterVapour.toReversed(),
  };
  const station = { latitudeDeg, longitudeDeg, altitudeM, climate: shuffled };
  expect(await gains({ station })).toEqual(await gains({ station: { site: name } }));
});

test("a row of 0 mm/h bounds how often it rains", async () => {
  const { model, scenario } = await makePlan(scenarioWith(rates([0.001, 22], [0.01, 8], [0.03, 5], [0.1, 0], [1, 0])));
  expect(scenario.station.climate.rainPercent).toBe(0.1);
  expect(model.weather.wetProbability).toBeLessThanOrEqual(0.002);
});
