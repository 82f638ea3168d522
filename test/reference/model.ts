// The whole channel in plain float64, straight from docs/model.md. The kernels are checked against it.

import type { Plan } from "../../src/campaign/plan.js";
import { apertureAveraging, scintillationSigmaDb } from "../../src/itu/p618.js";
import { zenithGasDb } from "../../src/itu/p676.js";
import { cloudDbPerKgPerM2 } from "../../src/itu/p840.js";
import { at } from "../../src/numerics/arrays.js";
import type { Track } from "../../src/orbit/track.js";
import { DEG, lookAt, referencePath, slantKm } from "./path.js";
import { normals, STREAMS, streamKey } from "./random.js";
import { filterNoise } from "./scintillation.js";

function readTable<Row extends { percent: number }>(rows: Row[], percent: number, value: (row: Row) => number): number {
  const next = Math.max(
    rows.findIndex((row) => row.percent >= percent),
    1,
  );
  const [low, high] = [at(rows, next - 1), at(rows, next)];
  return (
    value(low) + ((value(high) - value(low)) * Math.log(percent / low.percent)) / Math.log(high.percent / low.percent)
  );
}

function referenceAir({ scenario }: Plan, percent: number) {
  const { climate } = scenario.station;
  const pinned = scenario.atmosphere ?? {};
  const column = (level: number): number => readTable(climate.waterVapour, level, (row) => row.kgPerM2);
  const density = (level: number): number => readTable(climate.waterVapour, level, (row) => row.gPerM3);
  const temperatureK = pinned.temperatureK ?? climate.temperatureK;
  const vapourGPerM3 = pinned.vapourGPerM3 ?? density(percent);
  const e = (vapourGPerM3 * temperatureK) / 216.7;
  const isPinned = pinned.vapourGPerM3 !== undefined;
  return {
    temperatureK,
    vapourGPerM3,
    dryPressureHpa: (pinned.pressureHpa ?? climate.pressureHpa) - e,
    vapourKgPerM2: pinned.vapourKgPerM2 ?? (isPinned ? (vapourGPerM3 * column(50)) / density(50) : column(percent)),
    cloudKgPerM2: pinned.cloudKgPerM2 ?? readTable(climate.cloudLiquid, percent, (row) => row.kgPerM2),
    wetRefractivity: isPinned ? (72 * e) / temperatureK + (3.75e5 * e) / temperatureK ** 2 : climate.wetRefractivity,
  };
}

/** Follows the point where the path leaves the layer over a short time, through the air. */
function transverseMPerS(track: Track, timeS: number, layerKm: number, windKmPerS: readonly [number, number]): number {
  const pointAt = (t: number): number[] => {
    const { east, north, up } = lookAt(track, t);
    const km = slantKm(layerKm, up);
    return [km * east - windKmPerS[0] * t, km * north - windKmPerS[1] * t, km * up];
  };
  const before = pointAt(timeS - 1e-3);
  const [x = 0, y = 0, z = 0] = pointAt(timeS + 1e-3).map((km, i) => ((km - at(before, i)) / 2e-3) * 1000);
  const { east, north, up } = lookAt(track, timeS);
  return Math.hypot(y * up - z * north, z * east - x * up, x * north - y * east);
}

/** A pass's rows, in the order and under the names of the samples table. */
export function referencePass(plan: Plan, pass: number): Record<string, number>[] {
  const { station, turbulence, campaign, links } = plan.scenario;
  const { weather, track, samples, rainDb, rainRatesMmPerHour } = referencePath(plan, pass);
  const air = referenceAir(plan, weather.percent);
  const noise = normals(streamKey(plan.model.key, pass, STREAMS.noise), samples.length + 4);
  const rates = rainRatesMmPerHour();

  return links.flatMap(({ frequencyGhz, tiltDeg }, link) => {
    const wavelengthM = 0.299792458 / frequencyGhz;
    const gasAtZenithDb = zenithGasDb(frequencyGhz, air, air.vapourKgPerM2, station.climate.altitudeM / 1000);
    const rains = rainDb(frequencyGhz, tiltDeg);
    const distancesM = samples.map(({ look }) => 1000 * slantKm(turbulence.heightKm, look.up));
    const corners = samples.map(({ look }, i) => {
      const speed = transverseMPerS(track, look.timeS, turbulence.heightKm, weather.windKmPerS);
      return Math.max((1.43 * speed) / Math.sqrt(2 * Math.PI * wavelengthM * at(distancesM, i)), 0.01);
    });
    const units = filterNoise(
      noise,
      corners.map((hz) => hz / campaign.sampleRateHz),
    );

    return samples.map(({ look, elevationDeg }, i) => {
      const g = apertureAveraging(frequencyGhz, look.up, station.antenna, 1000 * turbulence.heightKm);
      const cn2 = turbulence.structureConstant;
      const clearSigma =
        cn2 === undefined
          ? scintillationSigmaDb(frequencyGhz, look.up, air.wetRefractivity, g)
          : g * Math.sqrt(23.17 * cn2 * ((2 * Math.PI) / wavelengthM) ** (7 / 6) * at(distancesM, i) ** (11 / 6));
      const rain = at(rains, i);
      const sigma = clearSigma * weather.intensity * (turbulence.growInRain && rain > 1 ? rain ** (5 / 12) : 1);
      const gas = gasAtZenithDb / look.up;
      const cloud = (cloudDbPerKgPerM2(frequencyGhz) * air.cloudKgPerM2) / look.up;
      const freeSpace = 20 * Math.log10((4 * Math.PI * look.rangeKm * 1000) / wavelengthM);
      const attenuation = gas + cloud + rain + sigma * at(units, i);
      return {
        pass,
        link,
        time_s: look.timeS,
        elevation_deg: elevationDeg,
        azimuth_deg: (Math.atan2(look.east, look.north) / DEG + 360) % 360,
        range_km: look.rangeKm,
        range_rate_km_s: (lookAt(track, look.timeS + 1e-3).rangeKm - lookAt(track, look.timeS - 1e-3).rangeKm) / 2e-3,
        rain_rate_mm_h: at(rates, i),
        free_space_db: freeSpace,
        gas_db: gas,
        cloud_db: cloud,
        rain_db: rain,
        scintillation_db: sigma * at(units, i),
        attenuation_db: attenuation,
        path_gain_db: -(freeSpace + attenuation),
        scintillation_sigma_db: sigma,
        corner_hz: at(corners, i),
      };
    });
  });
}
