// NumPy's .npz: a zip archive that holds each array as a .npy file.

import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { crc32, inflateRaw } from "node:zlib";
import yauzl from "yauzl";
import { InputError } from "../../base/errors.js";

const ENTRY = "arr_0.npy";
const DEFLATED = 8;
const MOST_HEADER_BYTES = 4096;

/** Extracts one entry of a zip archive, and checks its CRC. No more than `mostBytes` are ever inflated. */
export async function unzip(archive: Buffer, name: string, mostBytes: number): Promise<Buffer> {
  const zip = await yauzl.fromBufferPromise(archive);
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName !== name) continue;
    const stored = await buffer(await zip.openReadStreamPromise(entry, { decodeFileData: false }));
    // Inflate into a single chunk: zlib's default chunks of 16 kB take several times as long.
    const options = { maxOutputLength: mostBytes, chunkSize: mostBytes };
    const bytes = entry.compressionMethod === DEFLATED ? await promisify(inflateRaw)(stored, options) : stored;
    if (crc32(bytes) !== entry.crc32) throw new Error("its checksum is wrong");
    return bytes;
  }
  throw new Error(`it holds no ${name}`);
}

function arrayOf(npy: Buffer, rows: number, columns: number): Float64Array {
  if (npy.toString("latin1", 0, 7) !== "\x93NUMPY\x01") throw new Error("it holds no NumPy array");
  const start = 10 + npy.readUInt16LE(8);
  const header = npy.toString("latin1", 10, start).replace(/\s/g, "");
  const wanted = ["'descr':'<f8'", "'fortran_order':False", `'shape':(${rows},${columns})`];
  if (!wanted.every((field) => header.includes(field)) || npy.length !== start + 8 * rows * columns) {
    throw new Error(`it is not a grid of ${rows} by ${columns} numbers`);
  }
  const offset = npy.byteOffset + start;
  if (offset % 8 === 0) return new Float64Array(npy.buffer, offset, rows * columns);
  return new Float64Array(Uint8Array.from(npy.subarray(start)).buffer);
}

/**
 * Reads an archive's array, which must be float64 and of the given shape.
 * @throws InputError, whose message is a clause that says what is wrong.
 */
export async function readNpz(archive: Buffer, rows: number, columns: number): Promise<Float64Array> {
  try {
    return arrayOf(await unzip(archive, ENTRY, 8 * rows * columns + MOST_HEADER_BYTES), rows, columns);
  } catch (error) {
    const { message } = error as Error;
    throw new InputError(message.startsWith("it") ? message : "it is not a whole zip archive", { cause: error });
  }
}
