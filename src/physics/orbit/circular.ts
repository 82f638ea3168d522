// Draws the passes of a circular orbit with the frequencies that they have over many years.
//
// In the long run, the node's longitude is uniform at any fixed point of the orbit. At the closest approach it is not
// quite uniform, because that point moves with the node. So the longitudes that give a pass are cut into narrow slots,
// and each slot is drawn by its share of revolutions. A high mask then costs no more than a low one.

import { clamp, intervalOf } from "../../base/numerics/arrays.js";
import { SECONDS_PER_DAY } from "../../base/numerics/time.js";
import { type CircularMotion, nodeShiftRad, passAt } from "./circular-motion.js";
import type { PassOutlook, Track } from "./track.js";

const SLOT_COUNT = 512;

export interface CircularOrbit extends PassOutlook {
  readonly kind: "circular";
  readonly motion: CircularMotion;
  readonly firstNodeRad: number;
  readonly slotRad: number;
  /** The cumulative share of passes before each slot, from 0 to 1. */
  readonly shareBefore: readonly number[];
  /** The length of the pass at the middle of each slot. */
  readonly slotDurationsS: readonly number[];
}

/**
 * The range of node longitudes Ω, within ±90°, for which the orbit's plane cuts the station's cap. Each has a mirror
 * image, π - Ω, whose pass is flown the other way.
 */
function nodesInReachRad(motion: CircularMotion): [number, number] {
  const offset = motion.sinCapLatitude * motion.cosInclination;
  const swing = Math.max(motion.cosCapLatitude * motion.sinInclination, 1e-15);
  const nodeAt = (sinCrossTrack: number): number => Math.asin(clamp((sinCrossTrack - offset) / swing, -1, 1));
  return [nodeAt(-Math.sin(motion.capRadiusRad)), nodeAt(Math.sin(motion.capRadiusRad))];
}

/** Tabulates the slots from which passes are drawn. undefined if the satellite never rises above the mask. */
export function planCircular(motion: CircularMotion): CircularOrbit | undefined {
  const [firstNodeRad, lastNodeRad] = nodesInReachRad(motion);
  const slotRad = (lastNodeRad - firstNodeRad) / SLOT_COUNT;
  const runningRad = [0];
  const slotDurationsS: number[] = [];
  let totalRad = 0;
  let radSeconds = 0;
  let longestPassS = 0;
  for (let slot = 0; slot < SLOT_COUNT; slot++) {
    const nodeRad = firstNodeRad + slot * slotRad;
    const durationS = passAt(motion, nodeRad + slotRad / 2)?.durationS ?? 0;
    const shiftRad = durationS > 0 ? nodeShiftRad(motion, nodeRad, nodeRad + slotRad) : 0;
    totalRad += shiftRad;
    radSeconds += shiftRad * durationS;
    longestPassS = Math.max(longestPassS, durationS);
    runningRad.push(totalRad);
    slotDurationsS.push(durationS);
  }
  if (totalRad === 0) return undefined;

  const revolutionsPerDay = (SECONDS_PER_DAY * motion.radPerS) / (2 * Math.PI);
  return {
    kind: "circular",
    motion,
    firstNodeRad,
    slotRad,
    shareBefore: runningRad.map((rad) => rad / totalRad),
    slotDurationsS,
    passesPerDay: (revolutionsPerDay * totalRad) / Math.PI,
    meanPassS: radSeconds / totalRad,
    longestPassS,
    nearestRangeKm: motion.radiusKm - Math.hypot(motion.station.fromAxisKm, motion.station.fromEquatorKm),
  };
}

/** The pass that lies at a share of the way through all passes, from 0 to 1. Even shares give a fair sample of them. */
export function trackAtShare(orbit: CircularOrbit, share: number): Track {
  const slot = intervalOf(orbit.shareBefore, share);
  // A slot has a share only if its middle gives a pass.
  return passAt(orbit.motion, orbit.firstNodeRad + slot * orbit.slotRad + orbit.slotRad / 2) as Track;
}

/** Draws one pass at random. */
export function circularTrack(orbit: CircularOrbit, uniform: () => number): Track {
  // Only a slot at the edge of the range can fail to give a pass. Its middle does give one, so the loop ends.
  for (;;) {
    const slot = intervalOf(orbit.shareBefore, uniform());
    const nodeRad = orbit.firstNodeRad + (slot + uniform()) * orbit.slotRad;
    const track = passAt(orbit.motion, uniform() < 0.5 ? nodeRad : Math.PI - nodeRad);
    if (track) return track;
  }
}
