// The wind of the current pass. It carries the rain and the turbulence along unchanged.

export let windEastKmPerSample: f64 = 0;
export let windNorthKmPerSample: f64 = 0;
export let windKmPerSample: f64 = 0;

export function setWind(eastKmPerSample: f64, northKmPerSample: f64): void {
  windEastKmPerSample = eastKmPerSample;
  windNorthKmPerSample = northKmPerSample;
  windKmPerSample = Math.sqrt(eastKmPerSample * eastKmPerSample + northKmPerSample * northKmPerSample);
}
