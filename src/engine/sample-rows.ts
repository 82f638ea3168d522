// Copies the kernels' columns out of WASM memory, into rows that outlive the next pass.

import { COLUMN_ARRAYS, type ColumnArray, type Rows, type SampleColumn } from "../columns.js";
import type { Channel, Observer, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";

type Source =
  /** The same for all of a link's rows in a pass. */
  | { readonly value: (pass: Pass, link: number) => number }
  /** `make` runs once a pass, for a column that only the output needs. */
  | { readonly address: (kernels: Kernels, link: number) => number; readonly make?: (channel: Channel) => void };

const SOURCES: Record<SampleColumn["name"], Source> = {
  pass: { value: (pass) => pass.index },
  link: { value: (_, link) => link },
  time_s: { address: (k) => k.timeS.value, make: ({ kernels, model }) => kernels.writeTimes(model.sampleRateHz) },
  weight: { value: (pass) => pass.weather.weight },
  elevation_deg: { address: (k) => k.elevationDeg.value, make: ({ kernels }) => kernels.writeElevations() },
  azimuth_deg: { address: (k) => k.azimuthDeg.value, make: ({ kernels }) => kernels.writeAzimuths() },
  range_km: { address: (k) => k.rangeKm.value },
  range_rate_km_s: { address: (k) => k.rangeRateKmPerS.value },
  rain_rate_mm_h: { address: (k) => k.rainRateMmPerHour.value },
  free_space_db: { address: (k) => k.freeSpaceDb.value },
  gas_db: { address: (k) => k.gasDb.value },
  cloud_db: { address: (k) => k.cloudDb.value },
  rain_db: { address: (k, link) => k.rainDb(link) },
  scintillation_db: { address: (k) => k.scintillationDb.value },
  attenuation_db: { address: (k) => k.attenuationDb.value },
  path_gain_db: { address: (k) => k.pathGainDb.value },
  scintillation_sigma_db: { address: (k) => k.scintillationSigmaDb.value },
  corner_hz: { address: (k) => k.cornerHz.value },
};

export function needsRainRate(columns: readonly SampleColumn[]): boolean {
  return columns.some(({ name }) => name === "rain_rate_mm_h");
}

/** Gathers rows, and hands them on when the next pass would not fit. Only a pass longer than `capacity` is split. */
export class SampleRows implements Observer {
  private readonly outputs: { readonly source: Source; readonly column: SampleColumn; readonly array: ColumnArray }[];
  private count = 0;

  /** The arrays that `onRows` gets are filled again after it returns. */
  constructor(
    private readonly channel: Channel,
    columns: readonly SampleColumn[],
    private readonly capacity: number,
    private readonly onRows: (rows: Rows) => void,
  ) {
    this.outputs = columns.map((column) => ({
      source: SOURCES[column.name],
      column,
      array: new COLUMN_ARRAYS[column.type](capacity),
    }));
  }

  observe(pass: Pass, link: number): void {
    if (link === 0) {
      if (this.count + pass.samples * this.channel.model.links.length > this.capacity) this.flush();
      for (const { source } of this.outputs) if ("make" in source) source.make?.(this.channel);
    }
    for (let first = 0; first < pass.samples; ) {
      if (this.count === this.capacity) this.flush();
      const count = Math.min(pass.samples - first, this.capacity - this.count);
      this.copy(pass, link, first, count);
      first += count;
    }
  }

  flush(): void {
    const { count } = this;
    this.count = 0;
    if (count > 0) this.onRows({ count, arrays: this.outputs.map(({ array }) => array.subarray(0, count)) });
  }

  private copy(pass: Pass, link: number, first: number, count: number): void {
    const { kernels } = this.channel;
    const { buffer } = kernels.memory;
    for (const { source, column, array } of this.outputs) {
      if ("value" in source) {
        array.fill(source.value(pass, link), this.count, this.count + count);
      } else {
        const address = source.address(kernels, link) + first * array.BYTES_PER_ELEMENT;
        array.set(new COLUMN_ARRAYS[column.type](buffer, address, count), this.count);
      }
    }
    this.count += count;
  }
}
