// The whole channel in plain float64, straight from docs/model.md. The kernels are checked against it.

import { at } from "../../src/base/numerics/arrays.js";
import type { Plan } from "../../src/engine/plan/plan.js";
import { apertureAveraging, scintillationSigmaDb } from "../../src/physics/itu/p618.js";
import { zenithGasDb } from "../../src/physics/itu/p676.js";
import { cloudDbPerKgPerM2 } from "../../src/physics/itu/p840.js";
import type { Track } from "../../src/physics/orbit/track.js";
import { deepening } from "./deepening.js";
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

export function referenceAir({ scenario }: Plan, percent: number) {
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

/**
 * The speed across the path, relative to the air, of the point where the path leaves the turbulent layer. It is found
 * by a central difference.
 */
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

type Path = ReturnType<typeof referencePath>;
type Air = ReturnType<typeof referenceAir>;

const wavelengthM = (frequencyGhz: number): number => 0.299792458 / frequencyGhz;

export function referenceCornersHz({ scenario }: Plan, path: Path, frequencyGhz: number): number[] {
  const { heightKm } = scenario.turbulence;
  return path.samples.map(({ look }) => {
    const speed = transverseMPerS(path.track, look.timeS, heightKm, path.weather.windKmPerS);
    const distanceM = 1000 * slantKm(heightKm, look.up);
    return Math.max((1.43 * speed) / Math.sqrt(2 * Math.PI * wavelengthM(frequencyGhz) * distanceM), 0.01);
  });
}

export function referenceSigmasDb(
  { scenario: { station, turbulence } }: Plan,
  path: Path,
  air: Air,
  frequencyGhz: number,
  rainsDb: readonly number[],
): number[] {
  const wavenumber = (2 * Math.PI) / wavelengthM(frequencyGhz);
  const cn2 = turbulence.structureConstant;
  return path.samples.map(({ look }, i) => {
    const g = apertureAveraging(frequencyGhz, look.up, station.antenna, 1000 * turbulence.heightKm);
    const distanceM = 1000 * slantKm(turbulence.heightKm, look.up);
    const clearSigma =
      cn2 === undefined
        ? scintillationSigmaDb(frequencyGhz, look.up, air.wetRefractivity, g)
        : g * Math.sqrt(23.17 * cn2 * wavenumber ** (7 / 6) * distanceM ** (11 / 6));
    const rain = at(rainsDb, i);
    const growth = turbulence.growInRain && rain > 1 ? rain ** (5 / 12) : 1;
    return Math.min(clearSigma * path.weather.intensity * growth, 4.34);
  });
}

export function referenceLosses({ scenario }: Plan, path: Path, air: Air, frequencyGhz: number) {
  const gasAtZenithDb = zenithGasDb(frequencyGhz, air, air.vapourKgPerM2, scenario.station.climate.altitudeM / 1000);
  return path.samples.map(({ look }) => ({
    gas: gasAtZenithDb / look.up,
    cloud: (cloudDbPerKgPerM2(frequencyGhz) * air.cloudKgPerM2) / look.up,
    freeSpace: 20 * Math.log10((4 * Math.PI * look.rangeKm * 1000) / wavelengthM(frequencyGhz)),
  }));
}

/** A pass's rows, in the order and under the names of the samples table. */
export function referencePass(plan: Plan, pass: number): Record<string, number>[] {
  const { campaign, links, turbulence } = plan.scenario;
  const path = referencePath(plan, pass);
  const { track, samples } = path;
  const air = referenceAir(plan, path.weather.percent);
  const noise = normals(streamKey(plan.model.key, pass, STREAMS.noise), samples.length + 4);
  const rates = path.rainRatesMmPerHour();

  return links.flatMap(({ frequencyGhz, tiltDeg }, link) => {
    const rains = path.rainDb(frequencyGhz, tiltDeg);
    const corners = referenceCornersHz(plan, path, frequencyGhz);
    const sigmas = referenceSigmasDb(plan, path, air, frequencyGhz, rains);
    const losses = referenceLosses(plan, path, air, frequencyGhz);
    const units = filterNoise(
      noise,
      corners.map((hz) => hz / campaign.sampleRateHz),
    );

    return samples.map(({ look, elevationDeg }, i) => {
      const { gas, cloud, freeSpace } = at(losses, i);
      const scintillation = at(sigmas, i) * at(units, i) * (turbulence.deepenFades ? deepening(at(units, i)) : 1);
      const attenuation = gas + cloud + at(rains, i) + scintillation;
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
        rain_db: at(rains, i),
        scintillation_db: scintillation,
        attenuation_db: attenuation,
        path_gain_db: -(freeSpace + attenuation),
        scintillation_sigma_db: at(sigmas, i),
        corner_hz: at(corners, i),
      };
    });
  });
}
