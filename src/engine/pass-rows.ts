import { COLUMN_ARRAYS, type Column, IDENTITY_COLUMNS, PASS_COLUMNS, type PassColumn, type Rows } from "../columns.js";
import type { Orbit } from "../orbit/orbit.js";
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

export function passColumns({ kind }: Orbit): readonly Column[] {
  return kind === "elements" ? [...PASS_COLUMNS, ...IDENTITY_COLUMNS] : PASS_COLUMNS;
}

export function passRows(passes: readonly Pass[]): Rows {
  const numbers = PASS_COLUMNS.map(({ name, type }) => new COLUMN_ARRAYS[type](passes.map(VALUES[name])));
  const identities = passes.flatMap(({ identity }) => identity ?? []);
  if (identities.length === 0) return { count: passes.length, arrays: numbers };
  const named = [
    identities.map(({ satellite }) => satellite),
    Uint32Array.from(identities, ({ catalogNumber }) => catalogNumber),
    BigInt64Array.from(identities, ({ startMs }) => BigInt(startMs)),
  ];
  return { count: passes.length, arrays: [...numbers, ...named] };
}
