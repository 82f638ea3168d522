// The corner frequency of scintillation's spectrum: f_c = 1.43 v_t / √(2π λ z). This is equation 5 of the paper that
// docs/model.md follows. z is the slant distance to the top of the turbulent layer. v_t is the speed at which the path
// moves through the air there, at right angles to itself.
// With the satellite at p and moving at v, v_t = |(v z / |p| - wind) × p| / |p|.

import { cornerHz, cornerHzAt1M, movingQuads, quadCornerHzAt1M, sampleCount } from "../columns";
import {
  counting,
  firstLanes,
  least,
  minus,
  most,
  mulAdd,
  over,
  plus,
  read,
  root,
  splat,
  squares,
  times,
  write,
} from "../lanes";
import { links } from "../links";
import { Arc, arcAt, arcCount, EAST, NORTH, UP } from "../path/arcs";
import { slantScale } from "../path/slant";
import { windEastKmPerSample, windNorthKmPerSample } from "../wind";

const LOWEST_CORNER_HZ: f32 = 0.01;

/** 1.43 √(1000 / 2π): speeds and distances are in km. */
const CORNER_FACTOR: f32 = 18.040398;

/**
 * The filter uses one corner for a whole quad of four samples if that corner is within this share of the corners of
 * both neighbouring quads. That keeps it within 3 % of each sample's own. Below 1 Hz the share shrinks with the sample
 * rate, as a peak may then lie between the quads' middles.
 */
const HELD_CHANGE: f32 = 0.08;

/** a b - c d */
function crossTerm(a: v128, b: v128, c: v128, d: v128): v128 {
  return minus(times(a, b), times(c, d));
}

function cornersAt(arc: Arc, time: v128, layerKm: f32, sampleRateHz: f32): v128 {
  const t = least(time, arc.lastTime());
  const east = arc.km(EAST, t);
  const north = arc.km(NORTH, t);
  const up = arc.km(UP, t);
  const range2 = mulAdd(up, up, squares(east, north));
  const share = slantScale(layerKm, up, range2);
  const eastward = minus(times(share, arc.kmPerSample(EAST, t)), splat(<f32>windEastKmPerSample));
  const northward = minus(times(share, arc.kmPerSample(NORTH, t)), splat(<f32>windNorthKmPerSample));
  const upward = times(share, arc.kmPerSample(UP, t));
  const twist = crossTerm(eastward, north, northward, east);
  const tilt2 = squares(crossTerm(northward, up, upward, north), crossTerm(upward, east, eastward, up));
  const speed2PerKm = over(mulAdd(twist, twist, tilt2), times(times(share, range2), root(range2)));
  return times(root(speed2PerKm), splat(CORNER_FACTOR * sampleRateHz));
}

/** Writes one corner for each group of 2^shift samples of an arc, taken at the middle of the group. */
function findArcCorners(arc: Arc, shift: i32, column: usize, layerKm: f32, sampleRateHz: f32): void {
  const stride = <f32>(1 << shift);
  const last = (arc.end - 1) >> shift;
  let time = mulAdd(counting(0), splat(stride), splat(0.5 * (stride - 1)));
  let i = arc.first >> shift;
  do {
    write(column, i, inline.always(cornersAt(arc, time, layerKm, sampleRateHz)));
    time = plus(time, splat(4 * stride));
    i += 4;
  } while (i <= last);
}

function differ(a: v128, b: v128, ratio: v128): v128 {
  return f32x4.gt(most(a, b), times(least(a, b), ratio));
}

/**
 * Fills `movingQuads`, and returns the address of the list's end. The first and last quads each lack a neighbour, so
 * they are always listed.
 */
function listMovingQuads(sampleRateHz: f32): usize {
  const quads = (sampleCount + 3) >> 2;
  store<f32>(quadCornerHzAt1M - 4, Infinity);
  store<f32>(quadCornerHzAt1M + ((<usize>quads) << 2), Infinity);
  const ratio = splat(1 + HELD_CHANGE * min<f32>(sampleRateHz, 1));
  let entry = movingQuads;
  let quad = 0;
  do {
    const own = read(quadCornerHzAt1M, quad);
    const moves = v128.or(
      differ(own, read(quadCornerHzAt1M, quad - 1), ratio),
      differ(own, read(quadCornerHzAt1M, quad + 1), ratio),
    );
    for (let lanes = i32x4.bitmask(v128.and(moves, firstLanes(quads - quad))); lanes; lanes &= lanes - 1) {
      store<i32>(entry, 4 * (quad + ctz(lanes)));
      entry += 4;
    }
    quad += 4;
  } while (quad < quads);
  return entry;
}

/** Finds the corners at 1 m that the filters of all links share: one for each quad, and four for each moving quad. */
export function findFilterCorners(layerKm: f32, sampleRateHz: f32): void {
  for (let i = 0; i < arcCount; i++) findArcCorners(arcAt(i), 2, quadCornerHzAt1M, layerKm, sampleRateHz);
  const end = listMovingQuads(sampleRateHz);
  let arcIndex = 0;
  for (let entry = movingQuads; entry < end; entry += 4) {
    const sample = load<i32>(entry);
    while (arcAt(arcIndex).end <= sample) arcIndex++;
    const arc = arcAt(arcIndex);
    const time = counting(sample - arc.first);
    write(cornerHzAt1M, sample, inline.always(cornersAt(arc, time, layerKm, sampleRateHz)));
  }
}

/** Writes the corner at 1 m for every sample, which `writeLinkCorners` needs. */
export function writePathCorners(layerKm: f32, sampleRateHz: f32): void {
  for (let i = 0; i < arcCount; i++) findArcCorners(arcAt(i), 0, cornerHzAt1M, layerKm, sampleRateHz);
}

/** 1 / √λ, which turns a corner at a wavelength of 1 m into the link's own. */
export function cornerScale(link: i32): v128 {
  return splat(<f32>(1 / Math.sqrt(links[link].wavelengthM)));
}

export function linkCornersHz(hzAt1M: v128, scale: v128): v128 {
  return most(times(hzAt1M, scale), splat(LOWEST_CORNER_HZ));
}

export function writeLinkCorners(link: i32): void {
  const scale = cornerScale(link);
  let i = 0;
  do {
    write(cornerHz, i, linkCornersHz(read(cornerHzAt1M, i), scale));
    i += 4;
  } while (i < sampleCount);
}
