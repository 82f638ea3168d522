import fc from "fast-check";
import { expect, test } from "vitest";
import { readReadyFits } from "../../src/input/ready-fits.js";
import { SITE_NAMES, siteClimate } from "../../src/input/sites.js";
import { rainDistribution } from "../../src/physics/climate/rain-distribution.js";
import { fitExcell, fitKey } from "../../src/physics/rain/excell.js";
import { planRain } from "../../src/physics/rain/models.js";
import { expectNear } from "../support/helpers.js";

/** The exact distribution of the strongest of Poisson cells. */
function percentAbove({ field, wetProbability }, mmPerHour) {
  const areas = field.classes
    .filter((cell) => cell.peakMmPerHour > mmPerHour)
    .map((cell) => {
      const u = Math.log(cell.peakMmPerHour / mmPerHour);
      const cored = u < 0.5 ? 2 * u : (u + 0.5) ** 2;
      return cell.perKm2 * Math.PI * cell.rho0Km ** 2 * (field.profile === "gaussianCore" ? cored : u * u);
    });
  return 100 * wetProbability * (1 - Math.exp(-areas.reduce((a, b) => a + b, 0)));
}

const VARIANTS = [{}, { cellScale: 0.3 }, { profile: "gaussianCore", cellScale: 2 }];

test.each(SITE_NAMES.flatMap((name) => VARIANTS.map((keys) => [name, keys])))(
  "excell keeps %s's rain rates to 0.8 % with %j",
  async (name, keys) => {
    const climate = siteClimate(name);
    const rain = planRain({ model: "excell", ...keys }, climate);
    const rows = climate.rainRates.filter(({ percent }) => percent <= (50 * rain.wetProbability) / 3);
    // Deserts have few rows: McMurdo's rain reaches the cells' least rate for 0.05 % of the year.
    expect(rows.length).toBeGreaterThan(Math.min(8, climate.rainRates.length / 3));
    for (const { percent, mmPerHour } of rows) {
      expect(percentAbove(rain, mmPerHour * 0.992)).toBeGreaterThan(percent);
      expect(percentAbove(rain, mmPerHour * 1.008)).toBeLessThan(percent);
    }
    expect(rain.fit.rainRateErrorPercent).toBeLessThan(0.8);
    expect(rain.warnings).toEqual([]);
  },
);

test("Tampa's wet probability and cell sizes are those of an independent fit", async () => {
  const { wetProbability, field } = planRain({ model: "excell" }, siteClimate("tampa"));
  expectNear(wetProbability, 0.057029, 0.002);
  expectNear(field.classes.at(-1).peakMmPerHour, 1073.6, 0.005);
  expectNear(field.classes.at(-1).rho0Km, 0.7109, 0.001);
});

test("goldhirsh at Tampa has κ = 5.93, R* = 1161 and 169 cells in 150 km square", async () => {
  const { fit, wetProbability, field } = planRain({ model: "goldhirsh" }, siteClimate("tampa"));
  expectNear(fit.kappa, 5.93, 0.002);
  expectNear(fit.rStarMmPerHour, 1161, 0.01);
  expectNear(fit.cellsPerKm2 * 150 ** 2, 169, 0.005);
  expectNear(wetProbability, 0.057029 / 2, 0.002);
  expect(field.overlap).toBe("add");
});

test("the cover is raised where the wet probability would pass 1", async () => {
  const rainRates = [
    { percent: 0.01, mmPerHour: 90 },
    { percent: 60, mmPerHour: 0.8 },
  ];
  const rain = planRain({ model: "excell" }, { rainPercent: 90, rainRates });
  expect(rain.wetProbability).toBe(1);
  expectNear(percentAbove(rain, 90), 0.01, 0.02);
});

test("a table that the cells cannot follow gets a warning", async () => {
  const rainRates = [
    { percent: 0.001, mmPerHour: 52 },
    { percent: 0.1, mmPerHour: 50 },
    { percent: 0.11, mmPerHour: 5 },
    { percent: 1, mmPerHour: 4 },
  ];
  expect(planRain({ model: "excell" }, { rainPercent: 4, rainRates }).warnings[0]).toMatch(/only to \d+\.\d %/);
});

test("any falling table gives finite, positive cells", async () => {
  const steps = fc.array(
    fc.tuple(fc.double({ min: 1.01, max: 30, noNaN: true }), fc.double({ min: 1.01, max: 8, noNaN: true })),
    { minLength: 1, maxLength: 6 },
  );
  const check = async (rainPercent, topMmPerHour, ratios, model) => {
    let [percent, mmPerHour] = [rainPercent, topMmPerHour / ratios.reduce((product, [, rate]) => product * rate, 1)];
    const rainRates = ratios
      .map(([percentRatio, rateRatio]) => {
        [percent, mmPerHour] = [percent / percentRatio, mmPerHour * rateRatio];
        return { percent, mmPerHour };
      })
      .reverse();
    const { field, wetProbability, fit, falls } = planRain({ model }, { rainPercent, rainRates });
    const numbers = [...field.classes.flatMap(Object.values), ...Object.values(fit), wetProbability];
    expect(numbers.every((value) => Number.isFinite(value) && value >= 0)).toBe(true);
    expect(falls === "never").toBe(rainDistribution({ rainPercent, rainRates }).percentAbove(0.5) <= 0.003);
    // The kernels' Poisson draw needs exp(-cells in a tile) to be a normal number.
    expect((fit.cellsPerKm2 ?? 0) * 32 ** 2).toBeLessThan(700);
  };
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(between(0.01, 100), between(0.3, 2000), steps, fc.constantFrom("excell", "goldhirsh"), check),
    {
      seed: 1,
      numRuns: 150,
    },
  );
});

test.each(["tampa", "svalbard"])("the fit that the build made for %s is the one made now", (site) => {
  const climate = siteClimate(site, 7);
  expect(readReadyFits()[fitKey(climate, "exponential")]).toEqual(fitExcell(rainDistribution(climate), "exponential"));
  expect(readReadyFits()[fitKey(climate, "gaussianCore")]).toBeUndefined();
  expect(
    readReadyFits()[fitKey({ ...climate, rainPercent: climate.rainPercent * 1.001 }, "exponential")],
  ).toBeUndefined();
});
