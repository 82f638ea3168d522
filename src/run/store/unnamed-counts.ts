// Reads the checkpoints of versions 0.6 to 1.0.0, which held their counts in one array with no names. This file names
// each histogram in that array. It describes files already written, so it must not follow changes to the measures.

import type { Outline } from "../../engine/plan/facts.js";
import type { NamedHistogram } from "../../measures/counting/layout.js";
import type { NamedSums } from "../../measures/counting/stored-totals.js";

const LEVEL_BINS = 4096;
const LENGTH_BINS = 192;
/** A row that holds one number was padded to a chunk. */
const CHUNK_BINS = 8;
/** Complete fades, and truncated ones. */
const FADE_ROWS = 2;

export interface UnnamedSpectra {
  readonly rainSegments: number;
  readonly scintillationSegments: number;
  /** For each link in turn, the rain's spectrum and then scintillation's. Empty if all are 0. */
  readonly powers: Float64Array;
}

/** Names the histograms of an old checkpoint, in the order in which its array holds them. */
export function nameCounts({ scenario, facts }: Outline): NamedHistogram[] {
  const named: NamedHistogram[] = [];
  let start = 0;
  const add = (name: string, bins: number, rows: number, peakRows = 0): void => {
    for (const [kind, ownRows] of Object.entries({ dry: rows, wet: rows, peaks: peakRows })) {
      if (ownRows > 0) named.push({ name: `${name}/${kind}`, start, bins, rows: ownRows });
      start += bins * ownRows;
    }
  };
  const bands = facts.bandEdgesDeg.length - 1;
  facts.links.forEach(({ budget }, link) => {
    const addBudget = (measure: string): void => {
      if (!budget) return;
      add(`${measure}/${link}/shortfall`, LEVEL_BINS, 1, 1);
      add(`${measure}/${link}/modes`, CHUNK_BINS, 1 + budget.modes.length);
      add(`${measure}/${link}/passes`, CHUNK_BINS, 1);
    };
    for (const loss of ["rain", "attenuation", "pathLoss"]) add(`levels/${link}/${loss}`, LEVEL_BINS, bands, bands + 1);
    for (const way of ["rising", "falling"]) add(`slopes/${link}/${way}`, LEVEL_BINS, 1, 1);
    for (const margin of scenario.statistics.marginsDb.keys()) {
      add(`fades/${link}/${margin}/outage`, CHUNK_BINS, bands, bands + 1);
      add(`fades/${link}/${margin}/fades`, LENGTH_BINS, FADE_ROWS, FADE_ROWS);
      add(`fades/${link}/${margin}/fadeSamples`, LENGTH_BINS, FADE_ROWS);
    }
    addBudget("budget");
    if (facts.stations.length === 1) return;
    for (const loss of ["rain", "attenuation"]) add(`diversity/${link}/${loss}`, LEVEL_BINS, 1, 1);
    addBudget("diversityBudget");
  });
  return named;
}

/** Names the spectral sums of an old checkpoint. It stored the numbers of segments once, as all links had the same. */
export function nameSpectra({ rainSegments, scintillationSegments, powers }: UnnamedSpectra, links: number): NamedSums {
  const frequencies = powers.length / (2 * links);
  const spectrum = (place: number): Float64Array => powers.subarray(place * frequencies, (place + 1) * frequencies);
  const entries = Array.from({ length: links }, (_, link) => [
    [`spectra/${link}/rain`, spectrum(2 * link)],
    [`spectra/${link}/scintillation`, spectrum(2 * link + 1)],
    [`spectra/${link}/rainSegments`, Float64Array.of(rainSegments)],
    [`spectra/${link}/scintillationSegments`, Float64Array.of(scintillationSegments)],
  ]);
  return Object.fromEntries(entries.flat());
}
