// Copies the kernels' columns out of WASM memory, into rows that outlive the next pass.

import { COLUMN_ARRAYS, type ColumnArray, type Rows, type SampleColumn } from "../columns.js";
import { at } from "../numerics/arrays.js";
import type { Channel, Observer, Pass } from "./channel.js";
import { type Maker, makersOf, SOURCES, type Source } from "./column-sources.js";

export function needsRainRate(columns: readonly SampleColumn[]): boolean {
  return columns.some(({ name }) => name === "rain_rate_mm_h");
}

interface Output {
  readonly source: Source;
  readonly array: ColumnArray;
  /** The array's own memory. */
  readonly bytes: Uint8Array;
  readonly rowBytes: number;
}

/** Gathers rows, and hands them on when the next pass would not fit. Only a pass longer than `capacity` is split. */
export class SampleRows implements Observer {
  private outputs: readonly Output[];
  private readonly spareOutputs: (readonly Output[])[] = [];
  private readonly makers: readonly Maker[];
  private count = 0;
  /** Each link's columns in WASM memory, kept because V8 is slow to read an exported global. */
  private addresses: readonly (readonly number[])[] = [];
  private rainAddress = 0;

  /** The arrays that `onRows` gets are filled again after it returns or, if it returns a promise, once that resolves. */
  constructor(
    private readonly channel: Channel,
    private readonly columns: readonly SampleColumn[],
    private readonly capacity: number,
    private readonly onRows: (rows: Rows) => unknown,
  ) {
    this.makers = makersOf(columns.map(({ name }) => name));
    this.outputs = this.newOutputs();
  }

  observe(pass: Pass, link: number): void {
    if (link === 0) {
      if (this.count + pass.samples * this.channel.model.links.length > this.capacity) this.flush();
      this.findColumns();
    }
    for (const make of this.makers) make(this.channel, pass, link);
    for (let first = 0; first < pass.samples; ) {
      if (this.count === this.capacity) this.flush();
      const count = Math.min(pass.samples - first, this.capacity - this.count);
      this.copy(pass, link, first, count);
      first += count;
    }
  }

  flush(): void {
    const { count, outputs } = this;
    if (count === 0) return;
    this.count = 0;
    const use = this.onRows({ count, arrays: outputs.map(({ array }) => array.subarray(0, count)) });
    if (!(use instanceof Promise)) return;
    this.outputs = this.spareOutputs.pop() ?? this.newOutputs();
    void use.then(() => this.spareOutputs.push(outputs));
  }

  private newOutputs(): Output[] {
    return this.columns.map(({ name, type }) => {
      const array = new COLUMN_ARRAYS[type](this.capacity);
      return { source: SOURCES[name], array, bytes: new Uint8Array(array.buffer), rowBytes: array.BYTES_PER_ELEMENT };
    });
  }

  /** The columns all move together, when a pass outgrows them. */
  private findColumns(): void {
    const { kernels, model } = this.channel;
    if (kernels.rainDb(0) === this.rainAddress) return;
    this.rainAddress = kernels.rainDb(0);
    this.addresses = model.links.map((_, link) =>
      this.outputs.map(({ source }) => ("address" in source ? source.address(kernels, link) : 0)),
    );
  }

  /** Copies bytes, because V8 is several times slower where it meets arrays of many types. */
  private copy(pass: Pass, link: number, first: number, count: number): void {
    const { buffer } = this.channel.kernels.memory;
    const addresses = at(this.addresses, link);
    for (let i = 0; i < addresses.length; i++) {
      const { source, array, bytes, rowBytes } = this.outputs[i] as Output;
      if ("value" in source) {
        array.fill(source.value(pass, link), this.count, this.count + count);
      } else {
        const address = (addresses[i] as number) + first * rowBytes;
        bytes.set(new Uint8Array(buffer, address, count * rowBytes), this.count * rowBytes);
      }
    }
    this.count += count;
  }
}
