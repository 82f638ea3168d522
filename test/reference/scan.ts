// Finds passes by brute force, from satellite.js's look angles at every second. It shares no code with the real search.

import {
  checkForDecay,
  ecfToLookAngles,
  eciToEcf,
  gstime,
  json2satrec,
  type LookAngles,
  type SatRec,
  sgp4,
  twoline2satrec,
} from "satellite.js";
import type { Place } from "../../src/physics/climate/climate.js";

const RAD = Math.PI / 180;

export interface Sighting {
  /** The first and last whole seconds above the mask, from the window's start. */
  firstS: number;
  lastS: number;
}

/**
 * Reads a clean three-line file or CelesTrak's JSON with satellite.js's own parsers. The keys are catalogue numbers.
 */
export function recordsIn(text: string): Map<number, SatRec> {
  const lines = text.split(/\r?\n/);
  const records: SatRec[] = text.startsWith("[")
    ? JSON.parse(text).map((set: Parameters<typeof json2satrec>[0]) => json2satrec(set))
    : lines.flatMap((line, i) => (line.startsWith("1 ") ? [twoline2satrec(line, lines[i + 1] ?? "")] : []));
  return new Map(records.map((record) => [Number(record.satnum), record]));
}

/** Returns the look angles at a time in milliseconds since 1970, or undefined where SGP4 fails. */
export function looker(record: SatRec, place: Place): (timeMs: number) => LookAngles | undefined {
  const station = {
    latitude: place.latitudeDeg * RAD,
    longitude: place.longitudeDeg * RAD,
    height: place.altitudeM / 1000,
  };
  const epochMs = (record.jdsatepoch - 2440587.5) * 86_400_000;
  return (timeMs) => {
    const result = sgp4(record, (timeMs - epochMs) / 60_000);
    if (!result || checkForDecay(record)) return undefined;
    return ecfToLookAngles(station, eciToEcf(result.position, gstime(2440587.5 + timeMs / 86_400_000)));
  };
}

/**
 * Finds a satellite's passes in a window. SGP4 is tried from the epoch, if that is before the window, and the scan ends
 * at its first failure after the epoch.
 */
export function scan(record: SatRec, place: Place, maskDeg: number, startMs: number, days: number): Sighting[] {
  const lookAt = looker(record, place);
  const epochS = ((record.jdsatepoch - 2440587.5) * 86_400_000 - startMs) / 1000;
  for (let timeS = epochS; timeS < 0; timeS += 20) if (!lookAt(startMs + 1000 * timeS)) return [];
  let sightings: Sighting[] = [];
  for (let timeS = 0; timeS <= 86400 * days; timeS++) {
    const look = lookAt(startMs + 1000 * timeS);
    if (!look && timeS >= epochS) break;
    if (!look) sightings = [];
    if (!look || look.elevation <= maskDeg * RAD) continue;
    const last = sightings.at(-1);
    if (last?.lastS === timeS - 1) last.lastS = timeS;
    else sightings.push({ firstS: timeS, lastS: timeS });
  }
  return sightings;
}

export interface Found {
  readonly startS: number;
  readonly durationS: number;
}

/** Joins the runs into which long passes were cut, and gives the most by which any end differs from the scan's. */
export function compareWithScan(runs: readonly Found[], sightings: readonly Sighting[]) {
  const whole: { riseS: number; setS: number }[] = [];
  for (const { startS, durationS } of runs) {
    const last = whole.at(-1);
    if (last && startS - last.setS < 0.002) last.setS = startS + durationS;
    else whole.push({ riseS: startS, setS: startS + durationS });
  }
  const meets = (pass: (typeof whole)[number], sighting: Sighting): boolean =>
    pass.riseS <= sighting.lastS + 1 && pass.setS >= sighting.firstS - 1;
  const offsets = sightings.flatMap((sighting) =>
    whole
      .filter((pass) => meets(pass, sighting))
      .flatMap((pass) => [sighting.firstS - pass.riseS, pass.setS - sighting.lastS]),
  );
  return {
    missed: sightings.filter((sighting) => !whole.some((pass) => meets(pass, sighting))).length,
    invented: whole.filter((pass) => !sightings.some((sighting) => meets(pass, sighting))).length,
    worstEndS: Math.max(0, ...offsets.map(Math.abs)),
  };
}

/** The angle between a look and a direction, which stays meaningful overhead. */
export function angleBetweenDeg(look: LookAngles, elevationDeg: number, azimuthDeg: number): number {
  const haversine =
    Math.sin((look.elevation - elevationDeg * RAD) / 2) ** 2 +
    Math.cos(look.elevation) * Math.cos(elevationDeg * RAD) * Math.sin((look.azimuth - azimuthDeg * RAD) / 2) ** 2;
  return (2 * Math.asin(Math.sqrt(Math.abs(haversine)))) / RAD;
}
