// What follows from satellites that are in view together. Any overlap changes a day's data, which is exact to correct.
// Only a good deal of it is worth a warning.

import type { OrbitFacts } from "./facts.js";

/** With fewer satellites in view than this, the one that serves is nearly always the only one. */
const LEAST_SKEWING_IN_VIEW = 1.05;

/** Whether passes ever overlap, so that one antenna cannot get all of a day's data. */
export function needsSeveralAntennas({ meanInView = 1 }: OrbitFacts): boolean {
  return meanInView > 1;
}

/** Whether passes overlap so much that an average over all the satellites is not that of the one that would serve. */
export function overlapSkewsAverages({ meanInView = 1 }: OrbitFacts): boolean {
  return meanInView >= LEAST_SKEWING_IN_VIEW;
}

/** One antenna's part of the gigabytes of all the satellites in view. */
export function forOneAntenna(gigabytes: number, orbit: OrbitFacts): number;
export function forOneAntenna(gigabytes: number | null, orbit: OrbitFacts): number | null;
export function forOneAntenna(gigabytes: number | null, { meanInView = 1 }: OrbitFacts): number | null {
  return gigabytes && gigabytes / meanInView;
}
