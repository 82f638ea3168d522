// Turns the words of a grid into rain rates, and notes what they are like.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import type { Coding, StoredValues } from "./coding.js";
import type { Header } from "./esri-header.js";
import { isMark, readGridNumber } from "./grid-numbers.js";
import type { GridWarnings } from "./warnings.js";

/** About the heaviest one-minute rain rate on record. A larger value is a special code, or is in another unit. */
const MOST_MM_PER_HOUR = 2000;

/** Common marks for missing data among whole numbers. Once scaled, they may pass for heavy rain. */
const USUAL_MARKS = [255, 999, 9999, 32767, 65535];

export class RateReader implements StoredValues {
  areWhole = true;
  areVaried = false;
  peak = Number.NEGATIVE_INFINITY;
  private firstWetRate?: number;
  private firstNegativeLine?: number;
  private readonly marks: readonly number[];

  constructor(
    private readonly header: Header,
    private readonly coding: Coding,
  ) {
    this.marks = coding.noData === undefined ? [header.noData] : [header.noData, coding.noData];
  }

  /** The rate in mm/h, or NaN for missing data. */
  read(word: string, line: number): number {
    const value = readGridNumber(word);
    if (value === undefined) throw this.refusal(line, `${describe(word)} is not a number.`);
    if (Number.isNaN(value) || this.marks.some((mark) => isMark(value, mark))) return Number.NaN;
    const rate = this.rateOf(value);
    if (rate > MOST_MM_PER_HOUR) {
      const scaled = rate === value ? "" : `, scaled to ${Number(rate.toPrecision(6))},`;
      const remedy =
        "If it marks missing data, give it as NODATA_value in the header. If it is scaled, see rain.scale.";
      throw this.refusal(line, `${word}${scaled} is above any rain rate in mm/h. ${remedy}`);
    }
    if (rate < 0) {
      this.firstNegativeLine ??= line;
      return Number.NaN;
    }
    this.areWhole &&= Number.isInteger(value);
    this.peak = Math.max(this.peak, value);
    if (rate > 0) {
      this.firstWetRate ??= rate;
      this.areVaried ||= rate !== this.firstWetRate;
    }
    return rate;
  }

  /** `mmPerHour` holds all the rates that were read. */
  warningsOf(mmPerHour: Float32Array): GridWarnings {
    const { file } = this.header;
    const peakRate = Math.fround(this.rateOf(this.peak));
    const mayBeMark = this.areWhole && this.areVaried && USUAL_MARKS.includes(this.peak);
    return {
      negative:
        this.firstNegativeLine !== undefined &&
        `${file}, from line ${this.firstNegativeLine}, holds negative values besides its NODATA_value. ` +
          "They are taken for missing data. Is it in mm/h, and not dBZ?",
      mark:
        mayBeMark &&
        mmPerHour.indexOf(peakRate) !== mmPerHour.lastIndexOf(peakRate) &&
        `${file} peaks at ${this.peak} in several cells, which are taken for rain. ` +
          "If that value marks missing data, give it as NODATA_value in the header.",
      dryIsMissing:
        this.marks.includes(0) &&
        this.coding.offset === 0 &&
        mmPerHour.some(Number.isNaN) &&
        `${file} has 0 as its mark for missing data, so paths are laid only where it rains all along them. ` +
          "If 0 means dry, change the mark to -9999.",
    };
  }

  private rateOf(value: number): number {
    const { scale, offset } = this.coding;
    // Adding an offset of 0 would turn -0 into 0, and so change the hash of the grid.
    if (offset === 0) return value * scale;
    const rate = value * scale + offset;
    // With an offset, no whole number may stand for exactly 0. Dry cells then come out up to one step below it.
    const isDry = rate < 1e-4 * Math.abs(scale) && rate >= -1.0001 * Math.abs(scale);
    return isDry ? 0 : rate;
  }

  private refusal(line: number, problem: string): InputError {
    return new InputError(`${this.header.file}, line ${line}: ${problem}`);
  }
}
