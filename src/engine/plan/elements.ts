// Finds every pass of the chosen satellites within their window.

import { KeyError, type Warned } from "../../base/errors.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { SECONDS_PER_DAY } from "../../base/numerics/time.js";
import { nameSome } from "../../base/suggest.js";
import { formatTime } from "../../base/values.js";
import type { Place } from "../../physics/climate/climate.js";
import { nameAndNumber, type Satellites } from "../../physics/orbit/element-set.js";
import type { ElementsOrbit } from "../../physics/orbit/elements.js";
import { PassTable } from "../../physics/orbit/pass-table.js";
import { meridianOf, Satellite } from "../../physics/orbit/satellite.js";
import { findSightings } from "../../physics/orbit/sightings.js";

/** The search pauses at this interval, so that timers and signal handlers can run. */
const PAUSE_EVERY_MS = 50;

export interface SearchWatch {
  readonly signal?: AbortSignal;
  /** Called now and then during a long search. */
  readonly onSearch?: (satellitesDone: number, satellites: number) => void;
  /** Awaited after each call of `onSearch`, so that the caller's timers and signal handlers can run. */
  readonly pause?: () => Promise<unknown>;
}

export interface Sky extends SearchWatch {
  readonly place: Place;
  readonly maskDeg: number;
  readonly runSeconds: number;
}

const utc = (timeMs: number): string => `${formatTime(timeMs)} UTC`;

function noPasses({ sets, startMs, days }: Satellites, { place, maskDeg }: Sky, failed: readonly string[]): KeyError {
  const window = `in the ${days}-day window from ${utc(startMs)}`;
  if (failed.length === sets.length) {
    const remedy = "Bring orbit.start nearer the epoch, or use newer elements.";
    return new KeyError(
      ["orbit"],
      `no satellite is left ${window}: decayed, or lost by SGP4, are ${nameSome(failed)}. ${remedy}`,
    );
  }
  const subject =
    sets.length === 1 ? `${nameAndNumber(at(sets, 0))} never rises` : `none of the ${sets.length} satellites rises`;
  const station = `The station is at latitude ${place.latitudeDeg}°, longitude ${place.longitudeDeg}°`;
  const remedy = "Choose others, raise orbit.days, or lower station.minElevationDeg.";
  return new KeyError(["orbit"], `${subject} above the mask of ${maskDeg}° ${window}. ${station}. ${remedy}`);
}

export async function planElements(satellites: Satellites, sky: Sky): Promise<Warned<{ orbit: ElementsOrbit }>> {
  const { sets, startMs, days } = satellites;
  const viewpoint = { ...meridianOf(sky.place), longitudeRad: sky.place.longitudeDeg * RAD_PER_DEG, startMs };
  const table = new PassTable(sky.runSeconds);
  const failed: string[] = [];
  let nearestRangeKm = Number.POSITIVE_INFINITY;
  let pausedMs = performance.now();
  for (const [index, set] of sets.entries()) {
    const satellite = new Satellite(set, viewpoint);
    const { edgesS, failsAtS, ...found } = findSightings(satellite, sky.maskDeg * RAD_PER_DEG, SECONDS_PER_DAY * days);
    for (let i = 0; i < edgesS.length; i += 2) table.addSighting(index, at(edgesS, i), at(edgesS, i + 1));
    nearestRangeKm = Math.min(nearestRangeKm, found.nearestRangeKm);
    if (failsAtS !== undefined) {
      failed.push(
        `${nameAndNumber(set)} ${failsAtS < satellite.epochS ? "before" : "by"} ${utc(startMs + 1000 * failsAtS)}`,
      );
    }
    if (performance.now() - pausedMs < PAUSE_EVERY_MS) continue;
    sky.onSearch?.(index, sets.length);
    await sky.pause?.();
    sky.signal?.throwIfAborted();
    pausedMs = performance.now();
  }
  if (table.count === 0) throw noPasses(satellites, sky, failed);

  const rows = table.sorted();
  const orbit: ElementsOrbit = {
    kind: "elements",
    viewpoint,
    sets,
    ...rows,
    cyclePasses: table.count,
    passesPerDay: table.count / days,
    meanPassS: sum(rows.durationsS) / table.count,
    longestPassS: rows.durationsS.reduce((longest, durationS) => Math.max(longest, durationS)),
    // 1 % is taken off, because a high satellite may come nearer to the station between two steps of the search.
    nearestRangeKm: Math.max(0.99 * nearestRangeKm, 0.1),
  };
  const lost = `These satellites decay, or SGP4 fails for them, and have no passes beyond that: ${nameSome(failed)}.`;
  return { orbit, warnings: failed.length > 0 ? [lost] : [] };
}
