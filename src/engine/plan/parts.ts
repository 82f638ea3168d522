// Cuts a campaign into parts (consecutive passes that share one samples file), and groups the parts into shards.

import { clamp } from "../../base/numerics/arrays.js";

// More parts let more threads share a campaign, while larger parts waste less on files and tasks. So the number and the
// size of parts both grow as the square root of the campaign's rows: a million rows make about 32 parts. The limits
// keep a part large enough to be worth a file, and small enough to load easily.
const ROWS_PER_ROOT_ROW = 32;
const MIN_PART_ROWS = 2 ** 15;
const MAX_PART_ROWS = 2 ** 20;
const MAX_PART_PASSES = 2 ** 13;

/** How a campaign is cut into parts. It depends only on the scenario, so no file depends on the number of threads. */
export interface Cut {
  readonly passes: number;
  readonly passesPerPart: number;
  readonly parts: number;
}

/** Consecutive parts, from `first` up to but not including `end`. */
export interface Span {
  readonly first: number;
  readonly end: number;
}

export interface Shard {
  /** The shard's number, from 0. */
  readonly index: number;
  readonly count: number;
}

export interface Workload extends Cut {
  /** The series in a pass. Each has its own histograms. */
  readonly series: number;
  /** The WASM memory that each thread needs. It grows with the longest pass. */
  readonly kernelBytes: number;
}

function usualPartRows(campaignRows: number): number {
  return clamp(ROWS_PER_ROOT_ROW * Math.sqrt(campaignRows), MIN_PART_ROWS, MAX_PART_ROWS);
}

export function cutIntoParts(
  passes: number,
  meanPassRows: number,
  partRows = usualPartRows(passes * meanPassRows),
): Cut {
  const passesPerPart = clamp(Math.floor(partRows / meanPassRows), 1, MAX_PART_PASSES);
  return { passes, passesPerPart, parts: Math.ceil(passes / passesPerPart) };
}

/** The parts of a shard or, by default, of the whole campaign. With more shards than parts, some shards have none. */
export function spanOf({ parts }: Pick<Cut, "parts">, { index, count }: Shard = { index: 0, count: 1 }): Span {
  return { first: Math.floor((index * parts) / count), end: Math.floor(((index + 1) * parts) / count) };
}

export function partsOf({ first, end }: Span): number[] {
  return Array.from({ length: end - first }, (_, i) => first + i);
}

export function firstPassOf({ passes, passesPerPart }: Omit<Cut, "parts">, part: number): number {
  return Math.min(part * passesPerPart, passes);
}

export function passesIn(cut: Cut, { first, end }: Span): number {
  return firstPassOf(cut, end) - firstPassOf(cut, first);
}
