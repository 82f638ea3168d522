// Site diversity: at each sample, takes the station that has the least rain.

import type { Kernels } from "./kernels.js";
import type { Observer, Series } from "./pass.js";

/** The value of `Series.station` that marks a series as the best station's. */
const BEST_STATION = -1;

/** Observes every station of a pass, then gives `onBest` one series per link, made of the best station's samples. */
export class BestStation implements Observer {
  private readonly mainSeries: Series[] = [];

  constructor(
    private readonly kernels: Kernels,
    private readonly onBest: (series: Series) => void,
  ) {}

  observe(series: Series): void {
    if (series.station === 0) this.mainSeries[series.link] = series;
    this.kernels.keepBest(series.link);
  }

  /** Only the rain and attenuation columns get the best station's values. The scintillation column is not changed. */
  endPass(): void {
    for (const series of this.mainSeries) {
      this.kernels.recallBest(series.link);
      this.onBest({ ...series, station: BEST_STATION });
    }
  }
}
