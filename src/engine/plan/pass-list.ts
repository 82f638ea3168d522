// Lists the geometry of a scenario's passes. No weather is drawn, so no climate is needed.

import { findRoot } from "../../base/numerics/search.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import { azimuthDegOf, elevationDegOf, rangeKmOf, rangeRateKmPerSOf, type Track } from "../../physics/orbit/track.js";
import { instantiateKernels } from "../kernels.js";
import { trackSource } from "../streams.js";
import { campaignKey } from "./channel-model.js";
import { campaignPasses } from "./length.js";

/**
 * Peaks of elevation are sought in stretches this many waypoints long. That is long enough to be quick, and short
 * enough that a stretch holds at most one peak.
 */
const WAYPOINTS_PER_STRETCH = 5;
const PEAK_TOLERANCE_S = 0.005;

export interface ListedPass {
  /** The pass's number, as in a campaign's passes.arrow. */
  readonly pass: number;
  /** This and the next two fields are for real satellites only. `startTime` is ISO 8601, in UTC. */
  readonly satellite?: string;
  readonly catalogNumber?: number;
  readonly startTime?: string;
  readonly durationS: number;
  readonly maxElevationDeg: number;
  readonly startAzimuthDeg: number;
  readonly endAzimuthDeg: number;
}

export interface PassList {
  readonly count: number;
  readonly orbit: Orbit;
  pass(index: number): ListedPass;
}

function maxElevationDeg({ durationS, waypointSpacingS, stateAt }: Track): number {
  // This has the sign of the elevation's rate, and stays smooth overhead.
  const rising = (timeS: number): number => {
    const state = stateAt(timeS);
    return state.upKmPerS * rangeKmOf(state) - state.upKm * rangeRateKmPerSOf(state);
  };
  const stretches = Math.max(Math.ceil(durationS / (WAYPOINTS_PER_STRETCH * waypointSpacingS)), 1);
  const candidatesS = [0, durationS];
  let before = rising(0);
  for (let i = 1; i <= stretches; i++) {
    const [fromS, toS] = [((i - 1) * durationS) / stretches, (i * durationS) / stretches];
    const after = rising(toS);
    if (before > 0 && after <= 0) candidatesS.push(findRoot(rising, fromS, before, toS, after, PEAK_TOLERANCE_S));
    before = after;
  }
  return Math.max(...candidatesS.map((timeS) => elevationDegOf(stateAt(timeS))));
}

const rounded = (value: number): number => Math.round(1000 * value) / 1000;

function listed(pass: number, track: Track): ListedPass {
  const { identity, durationS, stateAt } = track;
  return {
    pass,
    satellite: identity?.satellite,
    catalogNumber: identity?.catalogNumber,
    startTime: identity && new Date(identity.startMs).toISOString(),
    durationS: rounded(durationS),
    maxElevationDeg: rounded(maxElevationDeg(track)),
    startAzimuthDeg: rounded(azimuthDegOf(stateAt(0))),
    endAzimuthDeg: rounded(azimuthDegOf(stateAt(durationS))),
  };
}

/** Every pass of the window for real satellites, and the campaign's passes for any other orbit. */
export function passListOf({ campaign }: Scenario, orbit: Orbit, module: WebAssembly.Module): PassList {
  const trackOf = trackSource(instantiateKernels(module), { key: campaignKey(campaign.seed), orbit });
  return {
    orbit,
    count: orbit.cyclePasses ?? campaignPasses(campaign, orbit, trackOf),
    pass: (index) => listed(index, trackOf(index)),
  };
}
