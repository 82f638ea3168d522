// Integrates a patch's rain along the track of every sample. The lanes are four samples in a row.
//
// Along a track, the rain rate has a kink at each line of the grid, and is a parabola between two lines. So each track
// is cut into pieces at the lines, after Amanatides and Woo, and each piece gets two Gauss points, which are exact for
// α = 1. All links share the points. A link whose α is well below 1 takes three points, since R^α then bends sharply
// where a piece runs out to dry ground.

import { CHECKED } from "../checked/flag";
import { rainDb, sampleCount } from "../columns";
import { least, minus, most, mostLane, mulAdd, over, plus, root, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { Scratch } from "../memory";
import { GAUSS_LOW } from "../rain/profile";
import { clearRain } from "../rain/sweep";
import {
  bilinear,
  isOnPatch,
  isPatchDry,
  northOf,
  rowBytes,
  sidesAt,
  squaresAt,
  westOf,
  xAt,
  xPerEastKm,
  yAt,
  yPerNorthKm,
} from "./patch";
import { layTracks, tracks } from "./reach";

/** Links with a lower α than this take three Gauss points. That is so from about 31 GHz up. */
const THREE_POINTS_BELOW_ALPHA: f32 = 0.925;
const LEAST_SQUARES: f32 = 1e-12;
const LEAST_MM_PER_HOUR: f32 = 1e-9;

/** One piece of each of four tracks. */
@unmanaged
class Piece {
  /** The rain rates at the piece's two Gauss points, in mm/h, and their logarithms. */
  low: v128;
  high: v128;
  log2Low: v128;
  log2High: v128;
  /** The piece's share of the track's length, or 0 where the piece is dry. */
  share: v128;
  /** For the rule of three points: the rate at the piece's middle, and the logarithms of the rates at all three. */
  middle: v128;
  log2Early: v128;
  log2Middle: v128;
  log2Late: v128;

  @inline after(count: i32): Piece {
    return changetype<Piece>(changetype<usize>(this) + <usize>count * offsetof<Piece>());
  }
}

const pieces = new Scratch();

function firstPiece(): Piece {
  return changetype<Piece>(pieces.start);
}

/** The share of a track that lies between one grid line and the next. `extent` is its signed length in squares. */
function lineSpacing(extent: v128): v128 {
  return over(splat(1), most(f32x4.abs(extent), splat(LEAST_SQUARES)));
}

/** Picks `forward` in the lanes whose track runs toward higher x or y, and `back` in those whose track runs lower. */
function byHeading(extent: v128, forward: v128, back: v128): v128 {
  return v128.bitselect(back, forward, f32x4.lt(extent, splat(0)));
}

/**
 * Cuts four tracks into pieces, and lists those in which any track meets rain. Returns their number, or -1 if a track
 * meets missing data.
 */
function cutTracks(withMiddles: bool): i32 {
  const startX = xAt(tracks.stationEastKm);
  const startY = yAt(tracks.stationNorthKm);
  const extentX = times(times(tracks.towardEast, tracks.lengthKm), splat(xPerEastKm));
  const extentY = times(times(tracks.towardNorth, tracks.lengthKm), splat(yPerNorthKm));
  if (CHECKED) {
    assert(isOnPatch(startX, startY), "The station is off the patch");
    assert(isOnPatch(plus(startX, extentX), plus(startY, extentY)), "A track leaves the patch");
  }
  pieces.reserve((<usize>mostLane(plus(f32x4.abs(extentX), f32x4.abs(extentY))) + 8) * offsetof<Piece>());
  const first = firstPiece();
  const spacingX = lineSpacing(extentX);
  const spacingY = lineSpacing(extentY);
  const down = rowBytes();
  const bytesX = byHeading(extentX, i32x4.splat(4), i32x4.splat(-4));
  const bytesY = byHeading(extentY, i32x4.splat(down), i32x4.splat(-down));
  const stepX = byHeading(extentX, splat(1), splat(-1));
  const stepY = byHeading(extentY, splat(1), splat(-1));
  // Within a square, the next line that a track will cross is at 1 if it runs forward, and at 0 if it runs back.
  const aheadX = byHeading(extentX, splat(1), splat(0));
  const aheadY = byHeading(extentY, splat(1), splat(0));

  // The address of each track's current square, and the station's place measured from its north-west corner.
  let squares = squaresAt(westOf(startX), northOf(startY));
  let x = minus(startX, westOf(startX));
  let y = minus(startY, northOf(startY));
  let from = splat(0);
  let total = splat(0);
  let count = 0;
  let goesOn: v128;
  do {
    const nextX = times(f32x4.abs(minus(aheadX, x)), spacingX);
    const nextY = times(f32x4.abs(minus(aheadY, y)), spacingY);
    const to = least(least(nextX, nextY), splat(1));
    const share = minus(to, from);
    const lowAt = mulAdd(share, splat(GAUSS_LOW), from);
    const highAt = mulAdd(share, splat(1 - GAUSS_LOW), from);
    const a = i32x4.extract_lane(squares, 0);
    const b = i32x4.extract_lane(squares, 1);
    const c = i32x4.extract_lane(squares, 2);
    const d = i32x4.extract_lane(squares, 3);
    const north01 = sidesAt(a, b);
    const north23 = sidesAt(c, d);
    const south01 = sidesAt(a + down, b + down);
    const south23 = sidesAt(c + down, d + down);
    const low = inline.always(
      bilinear(north01, north23, south01, south23, mulAdd(lowAt, extentX, x), mulAdd(lowAt, extentY, y)),
    );
    const high = inline.always(
      bilinear(north01, north23, south01, south23, mulAdd(highAt, extentX, x), mulAdd(highAt, extentY, y)),
    );

    // The piece is always written and only then kept, which leaves the processor no branch to guess.
    const piece = first.after(count);
    const isWet = f32x4.gt(plus(low, high), splat(0));
    piece.low = low;
    piece.high = high;
    piece.share = v128.and(share, isWet);
    if (withMiddles) {
      const middleAt = mulAdd(share, splat(0.5), from);
      piece.middle = bilinear(
        north01,
        north23,
        south01,
        south23,
        mulAdd(middleAt, extentX, x),
        mulAdd(middleAt, extentY, y),
      );
    }
    count += <i32>v128.any_true(isWet);
    total = plus(total, low);

    goesOn = f32x4.lt(to, splat(1));
    const crossesX = v128.and(f32x4.le(nextX, nextY), goesOn);
    const crossesY = v128.andnot(goesOn, crossesX);
    squares = i32x4.add(squares, v128.or(v128.and(bytesX, crossesX), v128.and(bytesY, crossesY)));
    x = minus(x, v128.and(stepX, crossesX));
    y = minus(y, v128.and(stepY, crossesY));
    from = to;
  } while (v128.any_true(goesOn));
  return v128.any_true(f32x4.ne(total, total)) ? -1 : count;
}

/**
 * Finds the logarithms of the rates at the three Gauss points. The outer two are read off the parabola through `low`,
 * `middle` and `high`.
 */
function layThreePoints(count: i32): void {
  for (let piece = firstPiece(), end = piece.after(count); piece !== end; piece = piece.after(1)) {
    const even = mulAdd(plus(piece.low, piece.high), splat(0.9), times(piece.middle, splat(-0.8)));
    const odd = times(minus(piece.high, piece.low), splat(0.6708204));
    piece.log2Early = Vector.log2(most(minus(even, odd), splat(LEAST_MM_PER_HOUR)));
    piece.log2Late = Vector.log2(most(plus(even, odd), splat(LEAST_MM_PER_HOUR)));
    piece.log2Middle = Vector.log2(most(piece.middle, splat(LEAST_MM_PER_HOUR)));
  }
}

function takeLogarithms(count: i32): void {
  if (CHECKED) assert(count >= 1, "There is no wet piece");
  let piece = firstPiece();
  const end = piece.after(count);
  do {
    piece.log2Low = Vector.log2(most(piece.low, splat(LEAST_MM_PER_HOUR)));
    piece.log2High = Vector.log2(most(piece.high, splat(LEAST_MM_PER_HOUR)));
    piece = piece.after(1);
  } while (piece !== end);
}

/** The mean of R^α along each track, from two Gauss points in each piece. */
function meanPower(count: i32, alpha: v128): v128 {
  let sum = splat(0);
  let piece = firstPiece();
  const end = piece.after(count);
  do {
    const powers = plus(Vector.exp2Rough(times(alpha, piece.log2Low)), Vector.exp2Rough(times(alpha, piece.log2High)));
    sum = mulAdd(powers, piece.share, sum);
    piece = piece.after(1);
  } while (piece !== end);
  return times(sum, splat(0.5));
}

/** The mean of R^α along each track, from three Gauss points in each piece. */
function meanPowerOfThree(count: i32, alpha: v128): v128 {
  let sum = splat(0);
  for (let piece = firstPiece(), end = piece.after(count); piece !== end; piece = piece.after(1)) {
    const outer = plus(Vector.exp2Rough(times(alpha, piece.log2Early)), Vector.exp2Rough(times(alpha, piece.log2Late)));
    sum = mulAdd(mulAdd(Vector.exp2Rough(times(alpha, piece.log2Middle)), splat(8 / 5.0), outer), piece.share, sum);
  }
  return times(sum, splat(5 / 18.0));
}

/**
 * Returns a bit for each link that takes three points. α at the zenith decides, so that no link changes its rule within
 * a pass.
 */
function threePointLinks(): u32 {
  let bits: u32 = 0;
  for (let link = 0; link < links.length; link++) {
    const alpha = links[link].alpha(splat(0), links[link].k(splat(0)));
    if (f32x4.extract_lane(alpha, 0) < THREE_POINTS_BELOW_ALPHA) bits |= 1 << link;
  }
  return bits;
}

function writeAttenuations(sample: i32, count: i32, takingThree: u32): void {
  const cos2 = tracks.cosine2();
  const slantKm = over(tracks.lengthKm, root(cos2));
  for (let link = 0; link < links.length; link++) {
    const k = links[link].k(cos2);
    const alpha = links[link].alpha(cos2, k);
    const mean = takingThree & (1 << link) ? meanPowerOfThree(count, alpha) : inline.always(meanPower(count, alpha));
    write(rainDb(link), sample, times(times(k, slantKm), mean));
  }
}

/**
 * Finds every link's rain attenuation. Returns false, and leaves the columns unfinished, if the path meets missing
 * data. The patch must hold the pass's whole reach, and a little more for rounding.
 */
export function sweepPatch(): bool {
  if (isPatchDry()) {
    clearRain(false);
    return true;
  }
  const takingThree = threePointLinks();
  for (let i = 0; i < sampleCount; i += 4) {
    inline.always(layTracks(i));
    const count = cutTracks(takingThree !== 0);
    if (count < 0) return false;
    if (count === 0) {
      for (let link = 0; link < links.length; link++) write(rainDb(link), i, splat(0));
      continue;
    }
    if (takingThree !== 0) layThreePoints(count);
    inline.always(takeLogarithms(count));
    inline.always(writeAttenuations(i, count, takingThree));
  }
  return true;
}
