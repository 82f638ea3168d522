// Where address space is limited, each instance of the kernels gets a memory of fixed size. Left to itself, V8 would
// reserve 4 GB for each, or all that is left. The sizes here are upper bounds, and pages that are not touched cost nothing.

import { type ChannelModel, sampleCount } from "./model.js";
import { planXpd } from "./xpd.js";

/** Rain cells, tables and the report's maps. The examples use under 5 MB of it. */
export const LEAST_ROOM_BYTES = 64e6;

/** The histograms of one link at one station, and their packed copy. */
const SERIES_BYTES = 6e6;

/** A scratch buffer doubles as it grows and is never freed, so it can take this many times its largest content. */
const SCRATCH_GROWTH = 4;

// For each sample of the longest pass: the columns and buffers that all links share, each series' columns, and the six
// buffers of knots that each link has.
const SHARED_SAMPLE_BYTES = 180;
const SERIES_SAMPLE_BYTES = 12;
const LINK_SAMPLE_BYTES = 6 * Float32Array.BYTES_PER_ELEMENT * SCRATCH_GROWTH;

/** A pass copies only the patch of a grid that its path crosses, which is taken to be no larger than this. */
const MOST_PATCH_BYTES = 64e6;

export function roomForPass(samples: number, links: number, stations: number): number {
  const series = links * stations;
  const sampleBytes = SHARED_SAMPLE_BYTES + series * SERIES_SAMPLE_BYTES + links * LINK_SAMPLE_BYTES;
  return LEAST_ROOM_BYTES + series * SERIES_BYTES + samples * sampleBytes;
}

export function roomForModel({ orbit, sampleRateHz, links, stations, rain }: ChannelModel): number {
  const grids = rain.kind === "grids" ? rain.grids : [];
  const gridBytes = grids.reduce((most, { mmPerHour }) => Math.max(most, mmPerHour.byteLength), 0);
  const mostLinks = links.length + planXpd(links).rainOnlyLinks.length;
  const passBytes = roomForPass(sampleCount(orbit.longestPassS, sampleRateHz), mostLinks, stations.length);
  return passBytes + SCRATCH_GROWTH * Math.min(gridBytes, MOST_PATCH_BYTES);
}

/**
 * Frees the address space of this thread's dead instances. JavaScript cannot ask for a collection, but V8 collects all
 * that it can before it refuses a buffer, and no machine can give one of this size.
 */
export function freeDeadMemories(): void {
  try {
    new ArrayBuffer(2 ** 52).slice(0, 0);
  } catch {
    // The refusal is expected.
  }
}
