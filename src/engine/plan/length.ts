// How many passes a campaign has.

import { KeyError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { DEFAULT_PASSES, MAX_PASSES } from "../../base/pass-counts.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import type { Track } from "../../physics/orbit/track.js";
import { sampleCount } from "../model.js";

/** The mean length of this many drawn passes is within about 1 % of the long-run mean. */
const PASSES_MEASURED = 1000;

/**
 * The number of passes whose total duration is nearest to `linkSeconds`. It adds up the campaign's actual passes, so
 * that even a short campaign comes as near as whole passes allow.
 */
function passesFor(linkSeconds: number, orbit: Orbit, secondsOf: (pass: number) => number): number {
  const measured = orbit.cyclePasses ?? PASSES_MEASURED;
  let totalS = 0;
  for (let pass = 0; pass < measured; pass++) {
    const durationS = secondsOf(pass);
    if (totalS + durationS / 2 > linkSeconds) return pass;
    totalS += durationS;
  }
  if (orbit.cyclePasses === undefined) return Math.round((measured * linkSeconds) / totalS);
  const cycles = Math.floor(linkSeconds / totalS);
  return cycles === 0 ? measured : cycles * measured + passesFor(linkSeconds % totalS, orbit, secondsOf);
}

export function campaignPasses(campaign: Scenario["campaign"], orbit: Orbit, trackOf: (pass: number) => Track): number {
  const { linkSeconds, sampleRateHz } = campaign;
  if (linkSeconds === undefined) return campaign.passes ?? DEFAULT_PASSES;
  const secondsOf = (pass: number): number => {
    const durationS = orbit.kind === "elements" ? at(orbit.durationsS, pass) : trackOf(pass).durationS;
    return sampleCount(durationS, sampleRateHz) / sampleRateHz;
  };
  const passes = Math.max(passesFor(linkSeconds, orbit, secondsOf), 1);
  if (passes <= MAX_PASSES) return passes;
  throw new KeyError(
    ["campaign", "linkSeconds"],
    `takes ${passes} passes, and the limit is ${MAX_PASSES}. Ask for less.`,
  );
}
