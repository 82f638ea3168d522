import { sum } from "../base/numerics/arrays.js";
import type { ElevationShare } from "../physics/climate/p618-prediction.js";
import { elevationDegOf, type Track } from "../physics/orbit/track.js";
import type { ChannelModel } from "./model.js";

const PASSES = 1000;
const POINTS_PER_PASS = 16;
const STEP_DEG = 2;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A `Channel`, or anything else that draws an orbit's tracks. */
interface Tracks {
  readonly model: Pick<ChannelModel, "orbit">;
  track(pass: number): Track;
}

/** How an orbit's link time is spread over elevation in the long run: to about 2 %, from the usual number of passes. */
export function elevationShares(channel: Tracks, passes = PASSES): ElevationShare[] {
  const steps = new Map<number, { timeS: number; degreeSeconds: number }>();
  const { cyclePasses = passes } = channel.model.orbit;
  for (let pass = 0; pass < passes; pass++) {
    const track = channel.track(Math.floor((pass * cyclePasses) / passes));
    const timeS = track.durationS / POINTS_PER_PASS;
    for (let point = 0; point < POINTS_PER_PASS; point++) {
      // Each pass is sampled at a different time offset, so that together the passes leave no gaps.
      const elevationDeg = elevationDegOf(track.stateAt((point + ((pass * GOLDEN_RATIO) % 1)) * timeS));
      const key = Math.floor(elevationDeg / STEP_DEG);
      const step = steps.get(key) ?? { timeS: 0, degreeSeconds: 0 };
      steps.set(key, { timeS: step.timeS + timeS, degreeSeconds: step.degreeSeconds + elevationDeg * timeS });
    }
  }
  const totalS = sum([...steps.values()].map(({ timeS }) => timeS));
  return [...steps.values()].map(({ timeS, degreeSeconds }) => ({
    // Rounding keeps a fixed path on the correct side of P.618's discontinuity at 25°.
    elevationDeg: Number((degreeSeconds / timeS).toFixed(6)),
    share: timeS / totalS,
  }));
}
