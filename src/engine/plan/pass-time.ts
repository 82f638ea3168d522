// How an orbit's passes fill the day, and how well whole samples measure them.

import { at, sum } from "../../base/numerics/arrays.js";
import { sixDigits } from "../../base/numerics/rounding.js";
import type { ElementsOrbit } from "../../physics/orbit/elements.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import { sampleCount } from "../model.js";

/** The mean number of satellites above the mask, over the time in which there is any. */
export function meanInView({ startsMs, durationsS }: ElementsOrbit): number {
  let [coveredMs, lastEndMs] = [0, 0];
  // The passes are in order of their start.
  for (let row = 0; row < startsMs.length; row++) {
    const startMs = at(startsMs, row);
    const endMs = Math.max(startMs + 1000 * at(durationsS, row), lastEndMs);
    coveredMs += endMs - Math.max(startMs, lastEndMs);
    lastEndMs = endMs;
  }
  return sixDigits((1000 * sum(durationsS)) / coveredMs);
}

/** The long-run mean length of a pass as it is simulated: a whole number of samples, and at least one. */
export function meanSampledPassS(orbit: Orbit, sampleRateHz: number): number {
  const sampledS = (durationS: number): number => sampleCount(durationS, sampleRateHz) / sampleRateHz;
  if (orbit.kind === "fixed") return sampledS(orbit.meanPassS);
  if (orbit.kind === "elements") return sum(orbit.durationsS.map(sampledS)) / orbit.cyclePasses;
  const { shareBefore } = orbit;
  const shareOf = (slot: number): number => at(shareBefore, slot + 1) - at(shareBefore, slot);
  return sum(orbit.slotDurationsS.map((durationS, slot) => shareOf(slot) * sampledS(durationS)));
}
