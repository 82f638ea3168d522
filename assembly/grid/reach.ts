// The reach of a pass is the rectangle that holds all its ground tracks (see rain/tracks.ts). It is measured in the
// moving air, in km east and north of the station at time 0.

import { sampleCount } from "../columns";
import { least, leastLane, most, mostLane, mulAdd, splat } from "../lanes";
import { newTracks, Tracks } from "../rain/tracks";

export let reachWestKm: f32 = 0;
export let reachEastKm: f32 = 0;
export let reachSouthKm: f32 = 0;
export let reachNorthKm: f32 = 0;

export const tracks: Tracks = newTracks();

/**
 * Sets `tracks` to those of four samples in a row. Samples beyond the pass are replaced by its last, so that no track
 * leaves the reach.
 */
export function layTracks(first: i32): void {
  tracks.lay(i32x4.min_s(i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)), i32x4.splat(sampleCount - 1)), 0);
}

export function measureReach(): void {
  let west = splat(0);
  let east = splat(0);
  let south = splat(0);
  let north = splat(0);
  let i = 0;
  do {
    inline.always(layTracks(i));
    const tipEast = mulAdd(tracks.towardEast, tracks.lengthKm, tracks.stationEastKm);
    const tipNorth = mulAdd(tracks.towardNorth, tracks.lengthKm, tracks.stationNorthKm);
    west = least(west, least(tipEast, tracks.stationEastKm));
    east = most(east, most(tipEast, tracks.stationEastKm));
    south = least(south, least(tipNorth, tracks.stationNorthKm));
    north = most(north, most(tipNorth, tracks.stationNorthKm));
    i += 4;
  } while (i < sampleCount);
  reachWestKm = leastLane(west);
  reachEastKm = mostLane(east);
  reachSouthKm = leastLane(south);
  reachNorthKm = mostLane(north);
}
