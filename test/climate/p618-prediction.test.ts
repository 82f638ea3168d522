import { expect, test } from "vitest";
import { siteClimate } from "../../src/input/sites.js";
import { predictRain } from "../../src/physics/climate/p618-prediction.js";
import { rainAttenuationDb } from "../../src/physics/itu/p618.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { expectNear } from "../support/helpers.js";

const LINK = { frequencyGhz: 27.5, tiltDeg: 45 };
const tampa = siteClimate("tampa");

function tampaDb(elevationDeg, percent) {
  const { k, alpha } = rainCoefficients(27.5, elevationDeg, 45);
  const path = {
    frequencyGhz: 27.5,
    elevationDeg,
    latitudeDeg: 28,
    rainDepthKm: 4.52867,
    dbPerKm: k * 69.2445 ** alpha,
  };
  return rainAttenuationDb(path, percent);
}

test("P.618 gives ITU-R's example for London", () => {
  const { k, alpha } = rainCoefficients(14.25, 31.07699124, 0);
  const rainDepthKm = 4.690817392 * Math.sin((31.07699124 * Math.PI) / 180);
  const path = { frequencyGhz: 14.25, elevationDeg: 31.07699124, latitudeDeg: 51.5, rainDepthKm };
  expectNear(rainAttenuationDb({ ...path, dbPerKm: k * 26.48052 ** alpha }, 1), 0.495317069, 1e-4);
});

test("one elevation gives the Recommendation's own curve", () => {
  const predicted = predictRain(tampa, LINK, [{ elevationDeg: 52, share: 1 }]);
  for (const percent of [5, 0.3, 0.01, 0.001]) expectNear(predicted(percent), tampaDb(52, percent), 1e-3);
});

test("two elevations' percentages add, each by its share of the time", () => {
  const levelDb = tampaDb(60, 0.02);
  let lowPercent = 0.02;
  while (tampaDb(12, lowPercent) > levelDb) lowPercent *= 1.001;
  const predicted = predictRain(tampa, LINK, [
    { elevationDeg: 12, share: 0.3 },
    { elevationDeg: 60, share: 0.7 },
  ]);
  expectNear(predicted(0.3 * lowPercent + 0.7 * 0.02), levelDb, 2e-3);
});

test("there is no prediction without rain, or above it", () => {
  for (const change of [{ rainRates: [] }, { altitudeM: 5000 }]) {
    expect(predictRain({ ...tampa, ...change }, LINK, [{ elevationDeg: 30, share: 1 }])).toBeUndefined();
  }
});
