// Passes the plain way: satellite.js's own look angles at every second. It shares no code with the search.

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

export interface Span {
  /** The first and last whole seconds above the mask, from the window's start. */
  firstS: number;
  lastS: number;
}

/** By satellite.js's own readers, from a clean three-line file or CelesTrak's JSON. */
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

/** It starts at the epoch, if that is earlier, and ends at the first failure after the epoch. */
export function scan(record: SatRec, place: Place, maskDeg: number, startMs: number, days: number): Span[] {
  const lookAt = looker(record, place);
  const epochS = ((record.jdsatepoch - 2440587.5) * 86_400_000 - startMs) / 1000;
  for (let timeS = epochS; timeS < 0; timeS += 20) if (!lookAt(startMs + 1000 * timeS)) return [];
  let spans: Span[] = [];
  for (let timeS = 0; timeS <= 86400 * days; timeS++) {
    const look = lookAt(startMs + 1000 * timeS);
    if (!look && timeS >= epochS) break;
    if (!look) spans = [];
    if (!look || look.elevation <= maskDeg * RAD) continue;
    const last = spans.at(-1);
    if (last?.lastS === timeS - 1) last.lastS = timeS;
    else spans.push({ firstS: timeS, lastS: timeS });
  }
  return spans;
}

export interface Found {
  readonly startS: number;
  readonly durationS: number;
}

/** Joins the runs into which long passes were cut, and gives the most by which any end differs from the scan's. */
export function compareWithScan(runs: readonly Found[], spans: readonly Span[]) {
  const whole: { riseS: number; setS: number }[] = [];
  for (const { startS, durationS } of runs) {
    const last = whole.at(-1);
    if (last && startS - last.setS < 0.002) last.setS = startS + durationS;
    else whole.push({ riseS: startS, setS: startS + durationS });
  }
  const meets = (pass: (typeof whole)[number], span: Span): boolean =>
    pass.riseS <= span.lastS + 1 && pass.setS >= span.firstS - 1;
  const offsets = spans.flatMap((span) =>
    whole.filter((pass) => meets(pass, span)).flatMap((pass) => [span.firstS - pass.riseS, pass.setS - span.lastS]),
  );
  return {
    missed: spans.filter((span) => !whole.some((pass) => meets(pass, span))).length,
    invented: whole.filter((pass) => !spans.some((span) => meets(pass, span))).length,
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
