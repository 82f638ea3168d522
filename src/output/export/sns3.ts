// An external fading trace for SNS3: rows of little-endian float32, with the time in seconds and the loss in dB.

import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { formatCount } from "../../base/values.js";
import type { Selection } from "./selection.js";
import type { Bytes, Source } from "./source.js";

const FLOAT_BYTES = 4;

/** A time step counts as constant if its relative error is within this tolerance. */
const STEP_TOLERANCE = 0.01;
/**
 * A floor on the tolerance, so that any rate can last 2,048 s, which covers a pass of the default length. SNS3's own
 * test allows much the same, 1e-4 s.
 */
const LEAST_TOLERANCE_S = 2 ** -13;

/** The number of rows before rounding the time to float32 first makes a step uneven. It is never much above 2^24. */
function evenRows(rowCount: number, sampleRateHz: number): number {
  const stepS = 1 / sampleRateHz;
  const toleranceS = Math.max(STEP_TOLERANCE * stepS, LEAST_TOLERANCE_S);
  for (let row = 1; row < rowCount; row++) {
    const foundS = Math.fround(row / sampleRateHz) - Math.fround((row - 1) / sampleRateHz);
    if (Math.abs(foundS - stepS) > toleranceS) return row;
  }
  return rowCount;
}

function checkLength(rowCount: number, sampleRateHz: number, isOnePass: boolean): void {
  const mostRows = evenRows(rowCount, sampleRateHz);
  if (mostRows === rowCount) return;
  const [lengthS, mostS] = [rowCount, mostRows].map((rows) => formatCount(rows / sampleRateHz));
  const remedy = isOnePass ? "Run it with a shorter campaign.runSeconds" : "Choose a --pass, or run fewer passes";
  throw new InputError(
    `This trace would last ${lengthS} s, but SNS3's float32 time holds a constant step at ${sampleRateHz} Hz ` +
      `for only ${mostS} s. ${remedy}. A rate that is a power of two allows the most.`,
  );
}

async function* rowBytes({ chunks }: Source, sampleRateHz: number, columns: number): Bytes {
  const bytesPerRow = columns * FLOAT_BYTES;
  let rowsDone = 0;
  for await (const { count, arrays } of chunks) {
    const attenuationDb = at(arrays, 0) as Float32Array;
    const view = new DataView(new ArrayBuffer(count * bytesPerRow));
    for (let row = 0; row < count; row++) {
      view.setFloat32(row * bytesPerRow, (rowsDone + row) / sampleRateHz, true);
      view.setFloat32(row * bytesPerRow + FLOAT_BYTES, attenuationDb[row] as number, true);
    }
    rowsDone += count;
    yield new Uint8Array(view.buffer);
  }
}

/**
 * Encodes the trace. For the user forward downlink, SNS3 expects a third column that it ignores, written as zero.
 * @throws InputError, before any bytes are produced, if the trace is too long.
 */
export function sns3Bytes(source: Source, { manifest, pass }: Selection, forwardDownlink = false): Bytes {
  const { sampleRateHz } = manifest.scenario.campaign;
  checkLength(source.rowCount, sampleRateHz, pass !== undefined || manifest.passes === 1);
  return rowBytes(source, sampleRateHz, forwardDownlink ? 3 : 2);
}
