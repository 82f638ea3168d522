import { expect, test } from "vitest";
import { monotoneCubic } from "../../src/base/numerics/interpolation.js";
import { SITE_NAMES, siteClimate } from "../../src/input/sites.js";
import { rainDistribution } from "../../src/physics/climate/rain-distribution.js";
import { drawWeather } from "../../src/physics/climate/weather.js";
import { uniforms } from "../reference/random.js";
import { expectNear, mean } from "../support/helpers.js";

test.each(SITE_NAMES)("%s: the rain distribution passes through its table, both ways", (name) => {
  const climate = siteClimate(name);
  const rain = rainDistribution(climate);
  for (const { percent, mmPerHour } of climate.rainRates) {
    expectNear(rain.percentAbove(mmPerHour), percent, 1e-6);
    expectNear(rain.mmPerHourAt(percent), mmPerHour, 1e-6);
  }
});

test("a lognormal table is followed between and beyond its rows", () => {
  // Q(1), Q(2), Q(3) and Q(4) are 0.158655, 0.0227501, 0.00134990 and 3.16712e-5.
  const rainRates = [
    { percent: 0.013499, mmPerHour: Math.exp(3) },
    { percent: 1.58655, mmPerHour: Math.exp(1) },
  ];
  const rain = rainDistribution({ rainPercent: 10, rainRates });
  expectNear(rain.percentAbove(1), 5, 1e-4);
  expectNear(rain.percentAbove(Math.exp(2)), 0.227501, 1e-4);
  expectNear(rain.mmPerHourAt(3.16712e-4), Math.exp(4), 1e-4);
});

test("a table of one row takes P.837's spread", () => {
  const rain = rainDistribution({ rainPercent: 10, rainRates: [{ percent: 0.227501, mmPerHour: 20 }] });
  expectNear(rain.mmPerHourAt(0.013499), 20 * Math.exp(1.26), 1e-4);
});

test("the monotone cubic does not overshoot at a step", () => {
  const curve = monotoneCubic([0, 1, 1.1, 5], [0, 0.01, 3, 3.01]);
  const values = Array.from({ length: 700 }, (_, i) => curve(i / 100 - 1));
  expect(values).toEqual(values.toSorted((a, b) => a - b));
  expect(curve(1.1)).toBeCloseTo(3, 12);
});

test("the weather's draws have their stated distributions", () => {
  const wind = { medianKmPerHour: 30, sigmaLn: 0.5 };
  const odds = { wetProbability: 0.2, wetShare: 0.75, wetWeight: 3, dryWeight: 7, wind, varyIntensity: true };
  const uniform = uniforms(1n);
  const draws = Array.from({ length: 40000 }, () => drawWeather(odds, uniform));
  const share = (predicate, among = draws) => mean(among.map((draw) => Number(predicate(draw))));
  const percents = (wet) => draws.filter((draw) => draw.wet === wet).map((draw) => Math.exp(draw.moistureLnPercent));

  expectNear(
    share((draw) => draw.wet),
    0.75,
    0.015,
  );
  expect(draws.every((draw) => draw.weight === (draw.wet ? 3 : 7))).toBe(true);
  expectNear(
    share((percent) => percent < 5.0001, percents(true)),
    0.25,
    0.04,
  );
  expect(percents(true).every((percent) => percent > 4.9999 && percent < 20)).toBe(true);
  expect(percents(false).every((percent) => percent > 20 && percent < 99.0001)).toBe(true);

  const lnSpeeds = draws.map((draw) => Math.log(draw.windKmPerHour / 30));
  expect(Math.abs(mean(lnSpeeds))).toBeLessThan(0.01);
  expectNear(mean(lnSpeeds.map((x) => x * x)), 0.25, 0.03);
  expectNear(
    share((draw) => draw.windTowardDeg > 270),
    0.25,
    0.04,
  );
  expectNear(mean(draws.map((draw) => draw.intensity)), 1, 0.007);
  expectNear(mean(draws.map((draw) => (draw.intensity - 1) ** 2)), 0.1, 0.04);
});
