import type { ElevationShare } from "../climate/p618-prediction.js";
import { RAD_PER_DEG } from "../numerics/angles.js";
import { sum } from "../numerics/arrays.js";
import type { Channel } from "./channel.js";

const PASSES = 1000;
const POINTS_PER_PASS = 16;
const STEP_DEG = 2;

/** How an orbit's link time is spread over elevation in the long run, to about 2 %. */
export function elevationShares(channel: Channel): ElevationShare[] {
  const steps = new Map<number, { timeS: number; degreeSeconds: number }>();
  for (let pass = 0; pass < PASSES; pass++) {
    const track = channel.track(pass);
    const timeS = track.durationS / POINTS_PER_PASS;
    for (let point = 0; point < POINTS_PER_PASS; point++) {
      // Each pass is looked at a little later than the last, so that together they leave no gaps.
      const { eastKm, northKm, upKm } = track.stateAt((point + (pass + 0.5) / PASSES) * timeS);
      const elevationDeg = Math.atan2(upKm, Math.hypot(eastKm, northKm)) / RAD_PER_DEG;
      const key = Math.floor(elevationDeg / STEP_DEG);
      const step = steps.get(key) ?? { timeS: 0, degreeSeconds: 0 };
      steps.set(key, { timeS: step.timeS + timeS, degreeSeconds: step.degreeSeconds + elevationDeg * timeS });
    }
  }
  const totalS = sum([...steps.values()].map(({ timeS }) => timeS));
  return [...steps.values()].map(({ timeS, degreeSeconds }) => ({
    // Rounding keeps a fixed path on the right side of the step that P.618 has at 25°.
    elevationDeg: Number((degreeSeconds / timeS).toFixed(6)),
    share: timeS / totalS,
  }));
}
