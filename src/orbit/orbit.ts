import { type CircularOrbit, circularTrack } from "./circular.js";
import { type FixedOrbit, fixedTrack } from "./fixed.js";
import type { Track } from "./track.js";

/** A source of passes, as plain data that can go to a worker. */
export type Orbit = CircularOrbit | FixedOrbit;

/** `uniform` draws from the pass's geometry stream. */
export function drawTrack(orbit: Orbit, uniform: () => number): Track {
  return orbit.kind === "circular" ? circularTrack(orbit, uniform) : fixedTrack(orbit);
}
