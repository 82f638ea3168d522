// The corner frequency (the paper's equation 5): f_c = 1.43 v_t / √(2π λ z).
// z is the slant distance to the layer's top, and v_t the speed of the path there, through the air and across itself.

import {
  climbRadPerS,
  cornerHz,
  cornerHzAt1M,
  headingEast,
  headingNorth,
  sampleCount,
  sinElevation,
  turnRadPerS,
} from "../columns";
import { minus, most, mulAdd, over, read, root, splat, squares, times, write } from "../lanes";
import { links } from "../links";
import { slantLengthsKm } from "../slant";

const LOWEST_CORNER_HZ: f32 = 0.01;

/** The part that all links share. */
export function findPathCorners(layerHeightKm: f32, windEastMPerS: f32, windNorthMPerS: f32): void {
  const windEast = splat(windEastMPerS);
  const windNorth = splat(windNorthMPerS);
  let i = 0;
  do {
    const sine = read(sinElevation, i);
    const east = read(headingEast, i);
    const north = read(headingNorth, i);
    const distanceM = times(slantLengthsKm(layerHeightKm, sine), splat(1000));
    const tailwind = mulAdd(windEast, east, times(windNorth, north));
    const crosswind = minus(times(windEast, north), times(windNorth, east));
    const upward = mulAdd(distanceM, read(climbRadPerS, i), times(tailwind, sine));
    const sideways = minus(times(distanceM, read(turnRadPerS, i)), crosswind);
    write(
      cornerHzAt1M,
      i,
      times(splat(1.43), root(over(squares(upward, sideways), times(distanceM, splat(2 * Mathf.PI))))),
    );
    i += 4;
  } while (i < sampleCount);
}

export function findLinkCorners(link: i32): void {
  const scale = splat(<f32>(1 / Math.sqrt(links[link].wavelengthM)));
  let i = 0;
  do {
    write(cornerHz, i, most(times(read(cornerHzAt1M, i), scale), splat(LOWEST_CORNER_HZ)));
    i += 4;
  } while (i < sampleCount);
}
