// The kernels keep one pass in their columns, and fill those in stages. Each stage returns one of these types, and the
// next stage takes it, so the compiler refuses calls that are out of order.

import type { Weather } from "../physics/climate/weather.js";
import type { Identity } from "../physics/orbit/track.js";

declare const stage: unique symbol;

/** Marks a value that only the stage of this name may make. */
export interface After<Stage extends string> {
  readonly [stage]: Stage;
}

/** A pass whose path columns are filled, and whose wind is set in the kernels. */
export interface TracedPath extends After<"path"> {
  readonly index: number;
  readonly identity: Identity | undefined;
  readonly samples: number;
  readonly maxElevationDeg: number;
  readonly weather: Weather;
}

/** The rain field of the pass that was swept last. */
export interface SweptRain {
  /** Returns the address of the rain rates over a square of the field, laid out as the kernel `mapRain` describes. */
  map(westKm: number, northKm: number, sideKm: number, pixels: number): number;
}

/** A traced pass whose rain columns are also filled, for every link at every station. */
export interface Pass extends Omit<TracedPath, keyof After<"path">>, After<"rain"> {
  readonly durationS: number;
  /** undefined if the pass has no rain field. */
  readonly rain: SweptRain | undefined;
  readonly cloudKgPerM2: number;
  readonly vapourKgPerM2: number;
}

/** The station that is selected in the kernels. Its white noise has been drawn. */
export interface SelectedStation extends After<"station"> {
  readonly pass: Pass;
  readonly station: number;
}

/**
 * One link at one station over one pass. The kernels' columns hold its scintillation and attenuation until the next
 * series is simulated.
 */
export interface Series extends After<"link"> {
  readonly pass: Pass;
  readonly station: number;
  readonly link: number;
  /** The losses at zenith. The slant loss is the zenith loss divided by the sine of the elevation. */
  readonly zenithGasDb: number;
  readonly zenithCloudDb: number;
}

export interface Observer {
  /** Called for each link at each station in turn, while the kernels' columns hold that series. */
  observe(series: Series): void;
  /** Called after the pass's last series, once every observer has seen it. */
  endPass?(pass: Pass): void;
}
