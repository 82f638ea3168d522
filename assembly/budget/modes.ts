// Adaptive coding and modulation. A link's modes are the steps of a ladder, in which both threshold and efficiency
// rise. Each sample uses the highest step whose threshold plus the margin was met by Es/N0 one delay earlier. The
// sample carries data if its own Es/N0 meets that step's threshold. A link with one required Es/N0 is a ladder of one
// step, with no margin and no delay.
//
// The lanes are sixteen samples, a byte each. Neighbouring samples use few different steps, so the search starts at the
// step of the lowest sample, and climbs only until every sample has its step.

import { CHECKED } from "../checked/flag";
import { assertBudgetColumns, esn0Db, modcod, sampleCount, throughputMbitPerS } from "../columns";
import { realField, wholeField } from "../descriptor";
import { byteMask, least, leastLane, read, readOne, splat, write } from "../lanes";
import { links } from "../links";
import { allocate, Scratch } from "../memory";

const MODCODS: usize = 256;

@unmanaged
class Step {
  /** The Es/N0 at which the sender chooses this step: the threshold plus the margin. */
  entryDb: f32;
  thresholdDb: f32;
  modcod: i32;
  /** The number of samples that carried data on this step, in the last call of `adapt`. */
  carried: i32;

  @inline above(count: i32): Step {
    return changetype<Step>(changetype<usize>(this) + <usize>count * offsetof<Step>());
  }
}

/** The Es/N0 that the sender knows at each sample, which is that of one delay earlier. */
const heardDb = new Scratch();
/** A copy of the column `modcod`, but with 0 where a sample carries no data. */
const carryingModcod = new Scratch();

/**
 * Rounds up to a float32. Comparing a float32 with the result gives the same answer to ≥ as comparing it with `value`.
 */
function roundedUp(value: f64): f32 {
  const near = <f32>value;
  return <f64>near >= value ? near : reinterpret<f32>(reinterpret<i32>(near) + (value > 0 ? 1 : -1));
}

/**
 * Returns step 0 of a link's ladder, which stands for no mode: any sample may take it, and none carries data on it. An
 * extra step above the top mode ends every search, because no sample can reach it.
 */
export function ladderOf(link: i32): Step {
  if (CHECKED) assert(links[link].ladder !== 0, "The link has no ladder of modes");
  return changetype<Step>(links[link].ladder);
}

export function addLadder(link: i32, modes: i32): void {
  links[link].ladder = allocate(<usize>(modes + 2) * offsetof<Step>());
  links[link].modeCount = modes;
  links[link].modcodRates = allocate(MODCODS << 2);
  ladderOf(link).entryDb = -Infinity;
  ladderOf(link).thresholdDb = Infinity;
  ladderOf(link).above(modes + 1).entryDb = Infinity;
}

export enum StepFields {
  modcod,
  thresholdDb,
  marginDb,
  mbitPerS,
}

/** Puts a mode on a step of the link's ladder. Steps count from 1. */
export function setStep(link: i32, index: i32, descriptor: usize): void {
  if (CHECKED) assert(index >= 1 && index <= links[link].modeCount, "The step is out of range");
  const step = ladderOf(link).above(index);
  const thresholdDb = realField(descriptor, StepFields.thresholdDb);
  step.entryDb = roundedUp(thresholdDb + realField(descriptor, StepFields.marginDb));
  step.thresholdDb = roundedUp(thresholdDb);
  step.modcod = wholeField(descriptor, StepFields.modcod);
  if (CHECKED) assert(index === 1 || step.thresholdDb >= step.above(-1).thresholdDb, "The thresholds must rise");
  store<f32>(links[link].modcodRates + ((<usize>step.modcod) << 2), <f32>realField(descriptor, StepFields.mbitPerS));
}

/**
 * Fills `heardDb`. Until the first report arrives, the sender uses the Es/N0 of the first sample. The last value is
 * repeated to fill the last vector of sixteen samples.
 */
function delayReports(delaySamples: i32): void {
  const waiting = min(delaySamples, sampleCount);
  heardDb.reserve((<usize>(sampleCount + 16)) << 2);
  const heard = heardDb.start;
  for (let i = 0; i < waiting; i += 4) write(heard, i, readOne(esn0Db, 0));
  memory.copy(heard + ((<usize>waiting) << 2), esn0Db, (<usize>(sampleCount - waiting)) << 2);
  for (let i = 0; i < 16; i += 4) write(heard, sampleCount + i, readOne(heard, sampleCount - 1));
}

/** Returns a mask with a byte for each of sixteen samples, which is set if the sample is at or above a level. */
function meeting(samples: usize, levelDb: f32): v128 {
  const level = splat(levelDb);
  return byteMask(
    f32x4.ge(v128.load(samples), level),
    f32x4.ge(v128.load(samples, 16), level),
    f32x4.ge(v128.load(samples, 32), level),
    f32x4.ge(v128.load(samples, 48), level),
  );
}

/** Chooses each sample's `modcod`, and counts the samples that carry data on each step. */
export function adapt(link: i32, delaySamples: i32): void {
  if (CHECKED) {
    assertBudgetColumns();
    assert(delaySamples >= 0, "The delay is negative");
  }
  const ladder = ladderOf(link);
  for (let i = 1; i <= links[link].modeCount; i++) ladder.above(i).carried = 0;
  delayReports(delaySamples);
  carryingModcod.reserve(<usize>sampleCount + 16);
  const count = sampleCount;
  let lowest = ladder;
  let i = 0;
  do {
    const heard = heardDb.start + ((<usize>i) << 2);
    const now = esn0Db + ((<usize>i) << 2);
    const leastDb = leastLane(least(least(read(heard, 0), read(heard, 4)), least(read(heard, 8), read(heard, 12))));
    while (leastDb < lowest.entryDb) lowest = lowest.above(-1);
    while (leastDb >= lowest.above(1).entryDb) lowest = lowest.above(1);

    let reached = i8x16.lt_s(
      i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
      i8x16.splat(<i8>min(count - i, 16)),
    );
    let chosen = i8x16.splat(0);
    let carrying = i8x16.splat(0);
    let step = lowest;
    do {
      const nextEntryDb = step.above(1).entryDb;
      const thresholdDb = step.thresholdDb;
      const higher = v128.and(reached, inline.always(meeting(heard, nextEntryDb)));
      const taking = v128.xor(reached, higher);
      const carries = v128.and(taking, inline.always(meeting(now, thresholdDb)));
      const number = i8x16.splat(<i8>step.modcod);
      chosen = v128.or(chosen, v128.and(number, taking));
      carrying = v128.or(carrying, v128.and(number, carries));
      step.carried += popcnt(i8x16.bitmask(carries));
      reached = higher;
      step = step.above(1);
    } while (v128.any_true(reached));
    v128.store(modcod + <usize>i, chosen);
    v128.store(carryingModcod.start + <usize>i, carrying);
    i += 16;
  } while (i < count);
}

function rateAddress(rates: usize, number: u8): usize {
  return rates + ((<usize>number) << 2);
}

/** Writes each sample's throughput, which is 0 where it carries no data. Call this after `adapt`. */
export function writeThroughputs(link: i32): void {
  if (CHECKED) assertBudgetColumns();
  const rates = links[link].modcodRates;
  let i = 0;
  do {
    const numbers = carryingModcod.start + <usize>i;
    const first = v128.load32_zero(rateAddress(rates, load<u8>(numbers)));
    const second = v128.load32_lane(rateAddress(rates, load<u8>(numbers, 1)), first, 1);
    const third = v128.load32_lane(rateAddress(rates, load<u8>(numbers, 2)), second, 2);
    write(throughputMbitPerS, i, v128.load32_lane(rateAddress(rates, load<u8>(numbers, 3)), third, 3));
    i += 4;
  } while (i < sampleCount);
}
