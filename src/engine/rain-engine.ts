/** What the channel asks of each kind of rain field. */
export interface RainEngine {
  /** Fills each station's `rainDb` and, if asked, its `rainRateMmPerHour`, once the pass has its path and its wind. */
  sweep(pass: number, withRainRate: boolean): void;
  /** After `sweep`: the address of the rates over a square of the air, as the kernel `mapRain` gives them. */
  map(westKm: number, northKm: number, sideKm: number, pixels: number): number;
}
