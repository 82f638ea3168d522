// Shapes the white noise into scintillation, a quad of four samples at a time. With the filter's states x, the quad's
// noise w, and one corner frequency held for the whole quad:
//
//   samples = σ (A x + B w),   x' = x + C x + D w
//
// Where the corner moves too fast to be held (see corner.ts), the filter takes one step for each sample.
// Fades are deepened (see deepening.ts) in the same loops, before the factor σ.

import {
  cornerHzAt1M,
  movingQuads,
  quadCornerHzAt1M,
  sampleCount,
  scintillationDb,
  scintillationSigmaDb,
  whiteNoise,
  workspace,
} from "../columns";
import { mulAdd, plus, read, readOne, splat, times, write } from "../lanes";
import { Scratch } from "../memory";
import { cornerScale, linkCornersHz } from "./corner";
import { deepen, deepensFades } from "./deepening";
import {
  CHANGES_FROM_NOISE,
  CHANGES_FROM_STATES,
  FilterRow,
  SAMPLES_FROM_NOISE,
  SAMPLES_FROM_STATES,
  STEP_FROM_NOISE,
  STEP_FROM_STATES,
} from "./filter-row";
import { designFilters, rowAddresses } from "./filter-table";
import { STARTING_STATES } from "./noise";

/** For each quad: the address of its row in the table of filters, and the vector D w. */
const quadRows = new Scratch();
const changesFromNoise = new Scratch();

function rowsFor(hzAt1M: v128, scale: v128, stepS: f32): v128 {
  return inline.always(rowAddresses(times(linkCornersHz(hzAt1M, scale), splat(stepS))));
}

function chooseRows(scale: v128, stepS: f32): void {
  let quad = 0;
  do {
    write(quadRows.start, quad, inline.always(rowsFor(read(quadCornerHzAt1M, quad), scale, stepS)));
    quad += 4;
  } while (4 * quad < sampleCount);
}

/** Finds B w, in the workspace, and D w. They have their own loop, as all four matrices do not fit the registers. */
function findNoiseTerms(): void {
  const rows = quadRows.start;
  const noises = whiteNoise + ((<usize>STARTING_STATES) << 2);
  const fromNoise = workspace;
  const changes = changesFromNoise.start;
  const count = sampleCount;
  let i = 0;
  do {
    const row = load<FilterRow>(rows + <usize>i);
    const noise = read(noises, i);
    write(fromNoise, i, row.times(SAMPLES_FROM_NOISE, noise));
    write(changes, i, row.times(CHANGES_FROM_NOISE, noise));
    i += 4;
  } while (i < count);
}

/**
 * Filters one quad or more, from sample `first` up to `end`, each with one corner. Returns the states at `end`.
 * Callers pass a constant for `deepens`, so that symmetric scintillation pays nothing for the other kind.
 */
function filterHeld(states: v128, first: i32, end: i32, deepens: bool): v128 {
  const rows = quadRows.start;
  const samples = scintillationDb;
  const fromNoise = workspace;
  const sigmas = scintillationSigmaDb;
  const changes = changesFromNoise.start;
  let i = first;
  do {
    const row = load<FilterRow>(rows + <usize>i);
    const units = plus(row.times(SAMPLES_FROM_STATES, states), read(fromNoise, i));
    states = plus(plus(states, read(changes, i)), row.times(CHANGES_FROM_STATES, states));
    write(samples, i, times(deepens ? inline.always(deepen(units)) : units, read(sigmas, i)));
    i += 4;
  } while (i < end);
  return states;
}

/**
 * Filters one quad a sample at a time, with a row of the table for each sample, and returns the new states. The first
 * lane of A x + B w depends on no later noise, so the same matrices give a single sample.
 */
function filterMoving(states: v128, first: i32, rows: v128): v128 {
  let units = splat(0);
  for (let i = first; i < first + 4; i++) {
    const row = changetype<FilterRow>(i32x4.extract_lane(rows, 0));
    const noise = readOne(whiteNoise, STARTING_STATES + i);
    const unit = mulAdd(row.column(SAMPLES_FROM_NOISE, 0), noise, row.times(SAMPLES_FROM_STATES, states));
    units = v128.shuffle<f32>(units, unit, 1, 2, 3, 4);
    states = plus(mulAdd(row.column(STEP_FROM_NOISE, 0), noise, states), row.times(STEP_FROM_STATES, states));
    rows = v128.shuffle<i32>(rows, rows, 1, 2, 3, 0);
  }
  if (deepensFades) units = inline.always(deepen(units));
  write(scintillationDb, first, times(units, read(scintillationSigmaDb, first)));
  return states;
}

/** Writes `scintillationDb` for a link. The noise, the corners and the link's σ must be ready. */
export function filterNoise(link: i32, stepS: f32): void {
  designFilters();
  quadRows.reserve(<usize>sampleCount + 32);
  changesFromNoise.reserve((<usize>(sampleCount + 3)) << 2);
  const scale = cornerScale(link);
  chooseRows(scale, stepS);
  findNoiseTerms();
  let states = read(whiteNoise, 0);
  for (let first = 0, entry = movingQuads; first < sampleCount; entry += 4) {
    const moving = load<i32>(entry);
    if (first < moving) {
      states = deepensFades
        ? inline.always(filterHeld(states, first, moving, true))
        : inline.always(filterHeld(states, first, moving, false));
    }
    states = filterMoving(states, moving, rowsFor(read(cornerHzAt1M, moving), scale, stepS));
    first = moving + 4;
  }
}
