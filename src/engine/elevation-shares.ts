import { sum } from "../base/numerics/arrays.js";
import type { ElevationShare } from "../physics/climate/p618-prediction.js";
import { elevationDegOf } from "../physics/orbit/track.js";
import type { Channel } from "./channel.js";

const PASSES = 1000;
const POINTS_PER_PASS = 16;
const STEP_DEG = 2;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** How an orbit's link time is spread over elevation in the long run, to about 2 %. */
export function elevationShares(channel: Channel): ElevationShare[] {
  const steps = new Map<number, { timeS: number; degreeSeconds: number }>();
  const { cyclePasses = PASSES } = channel.model.orbit;
  for (let pass = 0; pass < PASSES; pass++) {
    const track = channel.track(Math.floor((pass * cyclePasses) / PASSES));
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
