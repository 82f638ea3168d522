import { COLUMN_ARRAYS, PASS_COLUMNS, type PassColumn, type Rows } from "../columns.js";
import type { Pass } from "./channel.js";

const VALUES: Record<PassColumn["name"], (pass: Pass) => number> = {
  pass: (pass) => pass.index,
  weight: (pass) => pass.weather.weight,
  wet: (pass) => Number(pass.weather.wet),
  duration_s: (pass) => pass.durationS,
  max_elevation_deg: (pass) => pass.maxElevationDeg,
  wind_km_h: (pass) => pass.weather.windKmPerHour,
  wind_toward_deg: (pass) => pass.weather.windTowardDeg,
  cloud_kg_m2: (pass) => pass.cloudKgPerM2,
  vapour_kg_m2: (pass) => pass.vapourKgPerM2,
};

export function passRows(passes: readonly Pass[]): Rows {
  return {
    count: passes.length,
    arrays: PASS_COLUMNS.map(({ name, type }) => new COLUMN_ARRAYS[type](passes.map(VALUES[name]))),
  };
}
