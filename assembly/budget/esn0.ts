// Es/N0, and the noise that the sky adds to it (ITU-R P.618-14, section 3):
//
//   T_sky = 275 (1 - t) + 2.7 t,   t = 10^(-A/10),   A = gas + cloud + rain
//   Es/N0 = lossless Es/N0 + path gain - 10 log10(1 + T_sky / T_receiver)

import { CHECKED } from "../checked/flag";
import {
  assertBudgetColumns,
  attenuationDb,
  cosecant,
  esn0Db,
  rainDb,
  rangeDb,
  sampleCount,
  skyTemperatureK,
  workspace,
} from "../columns";
import { minus, most, mulAdd, plus, read, splat, times, write } from "../lanes";
import { Vector } from "../maths";

const AIR_K: f32 = 275;
const COSMIC_K: f32 = 2.7;
const DB_PER_DOUBLING: f32 = 3.0103;
/** Limits -log2 t, to keep it within the range of exp2. The sky is opaque long before this. */
const MOST_HALVINGS: f32 = 60;

/** Writes log2 t to the workspace. It is a loop of its own, as short loops let the processor overlap their vectors. */
function writeLog2Transmittances(link: i32, zenithDb: f32): void {
  const logarithms = workspace;
  const rains = rainDb(link);
  const slants = cosecant;
  const count = sampleCount;
  let i = 0;
  do {
    const lossDb = mulAdd(read(slants, i), splat(zenithDb), read(rains, i));
    write(logarithms, i, most(times(lossDb, splat(-1 / DB_PER_DOUBLING)), splat(-MOST_HALVINGS)));
    i += 4;
  } while (i < count);
}

/** Writes offset + scale × T_sky to a column. */
function writeSky(column: usize, link: i32, zenithDb: f32, offset: f32, scale: f32): void {
  writeLog2Transmittances(link, zenithDb);
  const logarithms = workspace;
  const opaque = splat(offset + scale * AIR_K);
  const perShare = splat(scale * (COSMIC_K - AIR_K));
  const count = sampleCount;
  let i = 0;
  do {
    write(column, i, mulAdd(Vector.exp2(read(logarithms, i)), perShare, opaque));
    i += 4;
  } while (i < count);
}

/** Writes T_sky for output. `zenithDb` is the loss to gas and cloud at the zenith. */
export function writeSkyTemperatures(link: i32, zenithDb: f32): void {
  writeSky(skyTemperatureK, link, zenithDb, 0, 1);
}

/** Writes Es/N0 with no sky noise. `at1KmDb` is what Es/N0 would be at a range of 1 km, with no atmosphere. */
export function findUplinkEsn0(at1KmDb: f32): void {
  if (CHECKED) assertBudgetColumns();
  const count = sampleCount;
  let i = 0;
  do {
    write(esn0Db, i, minus(splat(at1KmDb), plus(read(rangeDb, i), read(attenuationDb, i))));
    i += 4;
  } while (i < count);
}

/** Like `findUplinkEsn0`, but the sky adds to the noise of a receiver whose own temperature is `receiverK`. */
export function findDownlinkEsn0(at1KmDb: f32, link: i32, zenithDb: f32, receiverK: f32): void {
  if (CHECKED) assertBudgetColumns();
  // 1 + T_sky / T_receiver
  const ratios = workspace;
  const results = esn0Db;
  const ranges = rangeDb;
  const totals = attenuationDb;
  const count = sampleCount;
  writeSky(ratios, link, zenithDb, 1, 1 / receiverK);
  let i = 0;
  do {
    const signalDb = minus(splat(at1KmDb), plus(read(ranges, i), read(totals, i)));
    write(results, i, mulAdd(Vector.log2(read(ratios, i)), splat(-DB_PER_DOUBLING), signalDb));
    i += 4;
  } while (i < count);
}
