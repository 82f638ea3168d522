// Integrates a patch's rain along the track of every sample. The lanes are four samples in a row.
//
// The rate has a kink on each line of the grid, and is a parabola along a track between two. So each track is cut at the
// lines, after Amanatides and Woo, and each piece gets two Gauss points, which are exact for α = 1. All links share them.

import { rainDb, sampleCount } from "../columns";
import { least, minus, most, mostLane, mulAdd, over, plus, root, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { Scratch } from "../memory";
import {
  alongSides,
  between,
  firstSides,
  lastSides,
  northOf,
  rowBelow,
  squaresAt,
  westOf,
  xAt,
  xPerEastKm,
  yAt,
  yPerNorthKm,
} from "./patch";
import { layTracks, tracks } from "./reach";

/** From the middle of a piece to each Gauss point, as a share of its length. */
const GAUSS_OFFSET: f32 = 0.28867513;
const LEAST_SQUARES: f32 = 1e-12;
const LEAST_MM_PER_HOUR: f32 = 1e-9;

/** One piece of each of four tracks. */
@unmanaged
class Piece {
  /** The rates at its points in mm/h, and later their log2. */
  low: v128;
  high: v128;
  /** Of the track's length. 0 where it is dry. */
  share: v128;

  @inline after(count: i32): Piece {
    return changetype<Piece>(changetype<usize>(this) + <usize>count * offsetof<Piece>());
  }
}

const pieces = new Scratch();

function firstPiece(): Piece {
  return changetype<Piece>(pieces.start);
}

/** The share of a track from one line to the next, for a track that spans so many squares. */
function lineSpacing(span: v128): v128 {
  return over(splat(1), most(f32x4.abs(span), splat(LEAST_SQUARES)));
}

/** The share of a track before its first line. */
function firstLine(start: v128, span: v128, spacing: v128): v128 {
  const past = minus(start, f32x4.floor(start));
  return times(v128.bitselect(past, minus(splat(1), past), f32x4.lt(span, splat(0))), spacing);
}

/** Lists the pieces in which any track meets rain, and returns their number, or -1 if one meets missing data. */
function cutTracks(): i32 {
  const startX = xAt(tracks.stationEastKm);
  const startY = yAt(tracks.stationNorthKm);
  const spanX = times(times(tracks.towardEast, tracks.lengthKm), splat(xPerEastKm));
  const spanY = times(times(tracks.towardNorth, tracks.lengthKm), splat(yPerNorthKm));
  const spacingX = lineSpacing(spanX);
  const spacingY = lineSpacing(spanY);
  // Rounding in the running sums below may add a few lines to a long track.
  pieces.reserve((2 * <usize>mostLane(plus(f32x4.abs(spanX), f32x4.abs(spanY))) + 8) * offsetof<Piece>());
  const first = firstPiece();
  let nextX = firstLine(startX, spanX, spacingX);
  let nextY = firstLine(startY, spanY, spacingY);
  let from = splat(0);
  let total = splat(0);
  let count = 0;
  do {
    const to = least(least(nextX, nextY), splat(1));
    const share = minus(to, from);
    const middle = mulAdd(share, splat(0.5), from);
    const x = mulAdd(middle, spanX, startX);
    const y = mulAdd(middle, spanY, startY);
    const westSide = westOf(x);
    const northSide = northOf(y);
    const north = inline.always(squaresAt(westSide, northSide));
    const south = rowBelow(north);
    const north01 = inline.always(firstSides(north));
    const north23 = inline.always(lastSides(north));
    const south01 = inline.always(firstSides(south));
    const south23 = inline.always(lastSides(south));

    const offset = times(share, splat(GAUSS_OFFSET));
    const lowX = minus(minus(x, westSide), times(offset, spanX));
    const highX = plus(minus(x, westSide), times(offset, spanX));
    const lowY = minus(minus(y, northSide), times(offset, spanY));
    const highY = plus(minus(y, northSide), times(offset, spanY));
    const low = between(alongSides(north01, north23, lowX), alongSides(south01, south23, lowX), lowY);
    const high = between(alongSides(north01, north23, highX), alongSides(south01, south23, highX), highY);

    // The piece is always written and only then kept, which leaves the processor no branch to guess.
    const piece = first.after(count);
    const isWet = f32x4.gt(plus(low, high), splat(0));
    piece.low = low;
    piece.high = high;
    piece.share = v128.and(share, isWet);
    count += <i32>v128.any_true(isWet);
    total = plus(total, low);
    nextX = plus(nextX, v128.and(spacingX, f32x4.le(nextX, to)));
    nextY = plus(nextY, v128.and(spacingY, f32x4.le(nextY, to)));
    from = to;
  } while (v128.any_true(f32x4.lt(from, splat(1))));
  return v128.any_true(f32x4.ne(total, total)) ? -1 : count;
}

function takeLogarithms(count: i32): void {
  let piece = firstPiece();
  const end = piece.after(count);
  do {
    piece.low = Vector.log2(most(piece.low, splat(LEAST_MM_PER_HOUR)));
    piece.high = Vector.log2(most(piece.high, splat(LEAST_MM_PER_HOUR)));
    piece = piece.after(1);
  } while (piece !== end);
}

/** The mean of R^α along each track. */
function meanPower(count: i32, alpha: v128): v128 {
  let sum = splat(0);
  let piece = firstPiece();
  const end = piece.after(count);
  do {
    const powers = plus(Vector.exp2Rough(times(alpha, piece.low)), Vector.exp2Rough(times(alpha, piece.high)));
    sum = mulAdd(powers, piece.share, sum);
    piece = piece.after(1);
  } while (piece !== end);
  return times(sum, splat(0.5));
}

function writeAttenuations(sample: i32, count: i32): void {
  const cos2 = tracks.cosine2();
  const slantKm = over(tracks.lengthKm, root(cos2));
  for (let link = 0; link < links.length; link++) {
    const k = links[link].k(cos2);
    const alpha = links[link].alpha(cos2, k);
    write(rainDb(link), sample, times(times(k, slantKm), inline.always(meanPower(count, alpha))));
  }
}

/** Finds every link's rain attenuation. Returns false, and leaves it unfinished, if the path meets missing data. */
export function sweepPatch(): bool {
  for (let i = 0; i < sampleCount; i += 4) {
    inline.always(layTracks(i));
    const count = cutTracks();
    if (count < 0) return false;
    if (count === 0) {
      for (let link = 0; link < links.length; link++) write(rainDb(link), i, splat(0));
      continue;
    }
    inline.always(takeLogarithms(count));
    inline.always(writeAttenuations(i, count));
  }
  return true;
}
