// Copies the kernels' columns out of WASM memory, into rows that outlive the next pass.

import { COLUMN_ARRAYS, type ColumnArray, type RowSlice, type Rows } from "../base/columns/column.js";
import type { PlannedColumn } from "../base/columns/samples.js";
import type { Channel } from "./channel.js";
import { type Maker, makersOf, SOURCES, type Source } from "./column-sources.js";
import { seriesCount } from "./model.js";
import type { Observer, Series } from "./pass.js";
import { Receiver } from "./receiver.js";

export function needsRainRate(columns: readonly PlannedColumn[]): boolean {
  return columns.some(({ name }) => name === "rain_rate_mm_h");
}

export function needsXpd(columns: readonly PlannedColumn[]): boolean {
  return columns.some(({ name }) => name === "xpd_db");
}

interface Output {
  readonly source: Source;
  readonly array: ColumnArray;
  /** A byte view of `array`. */
  readonly bytes: Uint8Array;
  readonly rowBytes: number;
  /** The rows of links that lack the column. */
  readonly gaps: RowSlice[];
}

/** Stands for the address of a column that a link lacks. */
const LACKING = -1;

/** Buffers rows, and calls `onRows` when the next pass would not fit. Only a pass of over `capacity` rows is split. */
export class SampleRows implements Observer {
  private outputs: readonly Output[];
  private readonly spareOutputs: (readonly Output[])[] = [];
  private readonly makers: readonly Maker[];
  private count = 0;
  /** The column addresses of each series in WASM memory, cached because V8 is slow to read an exported global. */
  private addresses: (readonly number[])[] = [];
  private rainAddress = 0;

  /** The arrays given to `onRows` are reused after it returns or, if it returns a promise, once that resolves. */
  constructor(
    private readonly channel: Channel,
    private readonly columns: readonly PlannedColumn[],
    private readonly capacity: number,
    private readonly onRows: (rows: Rows) => unknown,
    private readonly receiver = new Receiver(channel),
  ) {
    this.makers = makersOf(columns.map(({ name }) => name));
    this.outputs = this.newOutputs();
  }

  observe(series: Series): void {
    const { pass, link, station } = series;
    if (link === 0 && station === 0) {
      if (this.count + pass.samples * seriesCount(this.channel.model) > this.capacity) this.flush();
      this.forgetMovedColumns();
    }
    for (const make of this.makers) make(series, this.channel, this.receiver);
    for (let first = 0; first < pass.samples; ) {
      if (this.count === this.capacity) this.flush();
      const count = Math.min(pass.samples - first, this.capacity - this.count);
      this.copy(series, first, count);
      first += count;
    }
  }

  flush(): void {
    const { count, outputs } = this;
    if (count === 0) return;
    this.count = 0;
    const arrays = outputs.map(({ array }) => array.subarray(0, count));
    const use = this.onRows({ count, arrays, gaps: outputs.map(({ gaps }) => gaps.splice(0)) });
    if (!(use instanceof Promise)) return;
    this.outputs = this.spareOutputs.pop() ?? this.newOutputs();
    void use.then(() => this.spareOutputs.push(outputs));
  }

  private newOutputs(): Output[] {
    return this.columns.map(({ name, type }) => {
      const array = new COLUMN_ARRAYS[type](this.capacity);
      return {
        source: SOURCES[name],
        array,
        bytes: new Uint8Array(array.buffer),
        rowBytes: array.BYTES_PER_ELEMENT,
        gaps: [],
      };
    });
  }

  /** Drops the cached addresses if the columns have moved. They all move together, when a pass outgrows them. */
  private forgetMovedColumns(): void {
    const address = this.channel.kernels.rainDb(0);
    if (address !== this.rainAddress) [this.rainAddress, this.addresses] = [address, []];
  }

  private addressesOf(link: number, station: number): readonly number[] {
    const { kernels, model } = this.channel;
    const series = station * model.links.length + link;
    this.addresses[series] ??= this.columns.map(({ name, lackingLinks }) => {
      const source = SOURCES[name];
      return "address" in source && !lackingLinks?.includes(link) ? source.address(kernels, link) : LACKING;
    });
    return this.addresses[series];
  }

  /** Copies as bytes, because V8 is several times slower at a call site that sees typed arrays of many kinds. */
  private copy(series: Series, first: number, count: number): void {
    const { buffer } = this.channel.kernels.memory;
    const addresses = this.addressesOf(series.link, series.station);
    for (let i = 0; i < addresses.length; i++) {
      const { source, array, bytes, rowBytes, gaps } = this.outputs[i] as Output;
      if ("value" in source) {
        array.fill(source.value(series), this.count, this.count + count);
      } else if (addresses[i] === LACKING) {
        // An integer array stores NaN as 0.
        array.fill(Number.NaN, this.count, this.count + count);
        gaps.push({ start: this.count, count });
      } else {
        const address = (addresses[i] as number) + first * rowBytes;
        bytes.set(new Uint8Array(buffer, address, count * rowBytes), this.count * rowBytes);
      }
    }
    this.count += count;
  }
}
