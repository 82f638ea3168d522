// Site diversity: at each sample, takes the station that has the least rain.

import type { Kernels } from "./kernels.js";
import type { Observer, Series } from "./pass.js";

/** Stands for the best station where a station's number is expected. */
const BEST_STATION = -1;

/** Follows every station of a pass, and then hands `onBest` a series for each link, made of the best station's samples. */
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

  /** Only the rain and the attenuation are the best station's. The column of scintillation is left as it was. */
  endPass(): void {
    for (const series of this.mainSeries) {
      this.kernels.recallBest(series.link);
      this.onBest({ ...series, station: BEST_STATION });
    }
  }
}
