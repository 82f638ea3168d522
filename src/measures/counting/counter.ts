// The observer that lets every measure count each series into its histograms in WASM memory.

import { at } from "../../base/numerics/arrays.js";
import { BestStation } from "../../engine/best-station.js";
import type { Channel } from "../../engine/channel.js";
import { CountMemory, loadBands } from "../../engine/count-memory.js";
import type { Kernels } from "../../engine/kernels.js";
import type { Observer, Series } from "../../engine/pass.js";
import { Receiver } from "../../engine/receiver.js";
import { MEASURES } from "../list.js";
import type { Measure } from "../measure.js";
import { Counting } from "./counting.js";
import type { CountLayout } from "./layout.js";

type Count = (series: Series) => void;

/** One link's counting functions for dry passes or for wet ones, grouped by the station that they count. */
interface LinkCounter {
  readonly counting: Counting;
  readonly main: readonly Count[];
  readonly best: readonly Count[];
}

export class Counter implements Observer {
  readonly memory: CountMemory;
  private readonly kernels: Kernels;
  private readonly dry: readonly LinkCounter[];
  private readonly wet: readonly LinkCounter[];
  private readonly bestStation: BestStation | undefined;

  constructor(channel: Channel, layout: CountLayout, receiver = new Receiver(channel)) {
    const { kernels } = channel;
    this.kernels = kernels;
    this.memory = new CountMemory(kernels, layout);
    loadBands(kernels, layout.run.facts.bandEdgesDeg);
    const countersFor = (passes: "dry" | "wet"): LinkCounter[] =>
      layout.links.map((layouts, link) => {
        const counting = new Counting(kernels, receiver, this.memory, link, passes);
        const countsAt = (station: Measure["station"]): Count[] =>
          MEASURES.filter((measure) => measure.id in layouts && measure.station === station).map((measure) =>
            measure.observer(layouts[measure.id], counting),
          );
        return { counting, main: countsAt("main"), best: countsAt("best") };
      });
    this.dry = countersFor("dry");
    this.wet = countersFor("wet");
    const needsBest = this.dry.some(({ best }) => best.length > 0);
    this.bestStation = needsBest ? new BestStation(kernels, (series) => this.count(series, "best")) : undefined;
  }

  observe(series: Series): void {
    this.bestStation?.observe(series);
    if (series.station > 0) return;
    // All links share the path, so it is cut into bands of elevation once.
    if (series.link === 0) this.kernels.findStretches();
    this.count(series, "main");
  }

  endPass(): void {
    this.bestStation?.endPass();
  }

  private count(series: Series, station: Measure["station"]): void {
    const counter = at(series.pass.weather.wet ? this.wet : this.dry, series.link);
    counter.counting.peakAttenuationDb = Number.POSITIVE_INFINITY;
    for (const count of station === "main" ? counter.main : counter.best) count(series);
  }
}
