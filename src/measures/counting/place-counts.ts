// Builds a campaign's `CountLayout`: asks each measure what it counts, and gives every histogram a position and a name.

import type { Kernels } from "../../engine/kernels.js";
import type { Outline } from "../../engine/plan/facts.js";
import { MEASURES } from "../list.js";
import type { Measure } from "../measure.js";
import type { Allocator, CountLayout, Histograms, NamedHistogram, Shape, Sums } from "./layout.js";

export function layOutCounts(run: Outline, kernels: Kernels, measures: readonly Measure[] = MEASURES): CountLayout {
  const [levelBins, chunkCounts] = [kernels.BIN_COUNT.value, kernels.CHUNK_COUNTS.value];
  const bands = run.facts.bandEdgesDeg.length - 1;
  const wholePassRow = kernels.wholePassRow(bands);
  const named: NamedHistogram[] = [];
  const sums: (Sums & { name: string })[] = [];
  const compared: Histograms[] = [];
  let binEdges: number[] | undefined;
  let [countLength, sumLength] = [0, 0];

  const place = (name: string, bins: number, rows: number): number => {
    const start = countLength;
    named.push({ name, start, bins, rows });
    countLength += bins * rows;
    return start;
  };
  const histograms = (name: string, shape: Shape = {}): Histograms => {
    const bins = shape.bins === "count" ? chunkCounts : (shape.bins ?? levelBins);
    const rows = shape.rows === "bands" ? bands : (shape.rows ?? 1);
    const both = { dry: place(`${name}/dry`, bins, rows), wet: place(`${name}/wet`, bins, rows), bins, rows };
    if (shape.isCompared) compared.push(both);
    return both;
  };
  const allocatorUnder = (prefix: string): Allocator => ({
    histograms: (name, shape) => histograms(prefix + name, shape),
    tally(name, shape) {
      const samples = histograms(prefix + name, shape);
      const rows = shape?.rows === "bands" ? wholePassRow + 1 : samples.rows;
      return { ...samples, peaks: place(`${prefix}${name}/peaks`, samples.bins, rows) };
    },
    sums(name, length) {
      const start = sumLength;
      sums.push({ name: prefix + name, start, length });
      sumLength += length;
      return { start, length };
    },
  });

  const links = run.facts.links.map((_, link) => {
    const own = measures.filter((measure) => measure.appliesTo(run.scenario, link));
    return Object.fromEntries(
      own.map((measure) => [
        measure.id,
        measure.layout(allocatorUnder(`${measure.id}/${link}/`), { run, link, kernels }),
      ]),
    );
  });
  return {
    run,
    chunkCounts,
    packedChunkWords: kernels.PACKED_CHUNK_WORDS.value,
    countLength,
    sumLength,
    histograms: named,
    sums,
    compared,
    // Only the reading of totals needs these, so a thread that just counts never makes them.
    get binEdges() {
      binEdges ??= Array.from({ length: levelBins + 1 }, (_, bin) => kernels.binFloor(bin));
      return binEdges;
    },
    wholePassRow,
    links,
  };
}
