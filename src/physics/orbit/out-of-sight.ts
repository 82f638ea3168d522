// How long a satellite is certain to stay below the mask. This lets the search leap over most of each day.
//
// The station sees a cap of the sphere whose radius is the satellite's greatest. For the satellite to be under that
// cap, the orbit's plane must cut the cap, and the satellite must have come round to that arc of its orbit.

import type { PositionAndVelocity } from "satellite.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import { EARTH_GM_KM3_PER_S2, EARTH_RADIUS_KM } from "../../base/numerics/earth.js";
import { SECONDS_PER_HOUR } from "../../base/numerics/time.js";
import { type Satellite, SIDEREAL_RAD_PER_S } from "./satellite.js";

// The longest leap, and margins for what the Earth's flattening, drag, the Sun and the Moon can do within one.
const LONGEST_LEAP_S = 6 * SECONDS_PER_HOUR;
const RADIUS_SLACK_KM = 30;
const RADIUS_SLACK = 0.002;
const ANGLE_SLACK_RAD = 0.2 * RAD_PER_DEG;
const RATE_SLACK = 1.02;
const PLANE_RAD_PER_S = 2.5e-6;

/** The largest angle between the station's vertical and its geocentric direction. */
const VERTICAL_TILT_RAD = 0.2 * RAD_PER_DEG;

/** The time for which the satellite is certain to stay below the mask; 0 if it may be in sight now. */
export function outOfSightS(satellite: Satellite, maskRad: number, timeS: number, now: PositionAndVelocity): number {
  const { position: r, velocity: v, meanElements: mean } = now;
  const { fromAxisKm, fromEquatorKm } = satellite.viewpoint;
  const stationKm = Math.sqrt(fromAxisKm * fromAxisKm + fromEquatorKm * fromEquatorKm);
  // Drag shortens the leap. It is strongest near the end of an orbit's life, and run backward it raises the orbit as
  // fast.
  const { cc1, d2, d3, d4, t, isimp } = satellite.record;
  const dragPerMinute = isimp === 1 ? cc1 : cc1 + t * (2 * d2 + t * (3 * d3 + t * 4 * d4));
  const leapS = Math.min(LONGEST_LEAP_S, (60 * RADIUS_SLACK) / (4 * Math.abs(dragPerMinute)));

  const axisKm = mean.am * EARTH_RADIUS_KM;
  const highestKm = axisKm * (1 + mean.em + RADIUS_SLACK) + RADIUS_SLACK_KM;
  const lowestKm = axisKm * (1 - mean.em - RADIUS_SLACK) - RADIUS_SLACK_KM;
  if (lowestKm < EARTH_RADIUS_KM / 2) return 0;
  const leastElevationRad = maskRad - VERTICAL_TILT_RAD;
  const capRad = Math.acos((stationKm / highestKm) * Math.cos(leastElevationRad)) - leastElevationRad + ANGLE_SLACK_RAD;

  // Resolve the station's direction: toward the satellite, ahead of it in the orbit's plane, and normal to that plane.
  const s = satellite.stationDirection(timeS);
  const hx = r.y * v.z - r.z * v.y;
  const hy = r.z * v.x - r.x * v.z;
  const hz = r.x * v.y - r.y * v.x;
  const momentum = Math.sqrt(hx * hx + hy * hy + hz * hz);
  const radiusKm = Math.sqrt(r.x * r.x + r.y * r.y + r.z * r.z);
  const toward = (s.x * r.x + s.y * r.y + s.z * r.z) / radiusKm;
  const aside = (s.x * hx + s.y * hy + s.z * hz) / momentum;
  const ahead =
    (s.x * (hy * r.z - hz * r.y) + s.y * (hz * r.x - hx * r.z) + s.z * (hx * r.y - hy * r.x)) / (momentum * radiusKm);

  const stationRadPerS = (SIDEREAL_RAD_PER_S * fromAxisKm) / stationKm + PLANE_RAD_PER_S;
  const satelliteRadPerS = (RATE_SLACK * Math.sqrt(EARTH_GM_KM3_PER_S2 * axisKm * (1 - mean.em ** 2))) / lowestKm ** 2;
  const asideRad = Math.asin(Math.min(Math.abs(aside), 1));
  const untilPlaneS = (asideRad - capRad) / stationRadPerS;
  const untilNearS = (Math.acos(Math.min(toward, 1)) - capRad) / (satelliteRadPerS + stationRadPerS);

  // A satellite that outruns the station cannot turn back, so once past the cap it has to go all the way round.
  // Seen from the orbit's pole, the station moves faster by 1 / cos(aside). That factor stays below 2 for `steadyS`.
  const steadyS = (Math.PI / 3 - asideRad) / stationRadPerS;
  const outruns = momentum / highestKm ** 2 > 4 * stationRadPerS;
  const aheadRad = Math.PI - Math.atan2(ahead, -toward);
  const untilRoundS =
    outruns && aheadRad < 2 * Math.PI - capRad ? (aheadRad - capRad) / (satelliteRadPerS + 2 * stationRadPerS) : 0;
  return Math.min(Math.max(untilPlaneS, untilNearS, Math.min(untilRoundS, steadyS), 0), leapS);
}
