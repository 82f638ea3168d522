// Gives the kernels a pass's track as waypoints: the satellite's exact state at some of the samples. The kernels
// interpolate between waypoints with cubics.

import { clamp } from "../base/numerics/arrays.js";
import type { State, Track } from "../physics/orbit/track.js";
import type { Fields } from "./descriptor.js";
import { fieldPlace } from "./descriptor.js";
import type { Kernels } from "./kernels.js";

const FIELDS = ["sample", "stepS", "eastKm", "northKm", "upKm", "eastKmPerS", "northKmPerS", "upKmPerS"] as const;

/** Writes every waypoint directly into one reused descriptor, because a pass has many waypoints. */
export class WaypointWriter {
  private readonly address: number;
  private readonly places: Fields<"WaypointFields">;
  private numbers = new Float64Array();

  constructor(
    private readonly kernels: Kernels,
    private readonly sampleRateHz: number,
  ) {
    this.address = kernels.allocate(FIELDS.length * Float64Array.BYTES_PER_ELEMENT);
    const places = FIELDS.map((field) => [field, fieldPlace(kernels, "WaypointFields", field)] as const);
    this.places = Object.fromEntries(places) as Record<(typeof FIELDS)[number], number>;
  }

  write(track: Track, samples: number): void {
    const { sampleRateHz } = this;
    // The kernels take four samples at a time, so waypoints lie at multiples of four.
    const spacing = 4 * clamp(Math.floor((track.waypointSpacingS * sampleRateHz) / 4), 1, samples);
    for (let sample = 0; sample < samples + spacing; sample += spacing) {
      this.add(sample, track.stateAt(sample / sampleRateHz));
    }
  }

  private add(sample: number, state: State): void {
    const { kernels, places } = this;
    // A view becomes empty when the kernels' memory grows.
    if (this.numbers.length === 0) this.numbers = new Float64Array(kernels.memory.buffer, this.address, FIELDS.length);
    const { numbers } = this;
    numbers[places.sample] = sample;
    numbers[places.stepS] = 1 / this.sampleRateHz;
    numbers[places.eastKm] = state.eastKm;
    numbers[places.northKm] = state.northKm;
    numbers[places.upKm] = state.upKm;
    numbers[places.eastKmPerS] = state.eastKmPerS;
    numbers[places.northKmPerS] = state.northKmPerS;
    numbers[places.upKmPerS] = state.upKmPerS;
    kernels.addWaypoint(this.address);
  }
}
