// Reads the text of a grid or of a file beside it, gzipped or not, and recognises the binary formats of radar data.

import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../base/errors.js";
import { asPathError, errorCode } from "../files/file-errors.js";
import { decodeText } from "../text/text-file.js";

/** Enough for a header, and for the marks of every format below. */
const START_BYTES = 4096;

const CONVERT = "Convert it with GDAL: gdal_translate -of AAIGrid IN OUT.asc";
const CONVERT_FRAMES = "Convert each frame of rain rate with GDAL: gdal_translate -of AAIGrid -b FRAME IN OUT.asc";
const CHOOSE_VARIABLE = `${CONVERT_FRAMES}. If it holds several variables, gdalinfo lists the names to give as IN`;
const SAVE_ARRAY =
  "Write each frame in mm/h, north row first, with " +
  'numpy.savetxt("OUT.asc", frame, fmt="%g", comments="", header="ncols COLUMNS\\nnrows ROWS\\ncellsize METRES")';
const UNPACK = "Unpack it, and name the grids in it";

/** Each format's first bytes as Latin-1, its name, and what to do. The first that matches is taken. */
const OTHER_FORMATS: readonly (readonly [start: RegExp, name: string, advice: string])[] = [
  [/^PK..\W.{25}[^\0]{1,200}?\.npy/s, "a NumPy .npz archive", SAVE_ARRAY],
  [/^\x93NUMPY/, "a NumPy .npy array", SAVE_ARRAY],
  [/^PK..\W.*(\[Content_Types\]\.xml|xl\/|opendocument)/s, "a workbook", "Save the sheet as text, with its header"],
  [/^PK\p{Cc}{2}/u, "a zip archive", UNPACK],
  [/^.{257}ustar[\0 ]/s, "a tar archive", UNPACK],
  [/^(BZh\d1AY&SY|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/, "compressed, and not by gzip", "Unpack it first"],
  [/^(II[*+]\0|MM\0[*+])/, "a TIFF or GeoTIFF", CONVERT],
  [/^CDF\p{Cc}\0/u, "a NetCDF file", CHOOSE_VARIABLE],
  [/^\x89HDF/, "an HDF5 or NetCDF-4 file", CHOOSE_VARIABLE],
  // A bulletin's heading may stand before the mark.
  [/^.{0,100}GRIB.{3}\p{Cc}.*\0/su, "a GRIB file", CONVERT_FRAMES],
  [/^(\x89PNG|GIF8[79]a|\xff\xd8\xff)/, "an image", "Its colours are not rain rates: get the data behind it"],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file", "Write each frame in mm/h as text, under a grid's header"],
];

const isGzipped = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Inflates until the data ends or there is more than `maxBytes`. `isCut` says that `bytes` is only a file's start. */
async function inflate(bytes: Buffer, file: string, maxBytes: number, isCut: boolean): Promise<Buffer> {
  const { constants, createGunzip } = await import("node:zlib");
  const finishFlush = isCut ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of createGunzip({ finishFlush, chunkSize: Math.min(maxBytes, 2 ** 18) }).end(bytes)) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > maxBytes) break;
    }
  } catch (error) {
    if (!errorCode(error)?.startsWith("Z_")) throw error;
    throw new InputError(`${file} is compressed by gzip, but is damaged or cut short. Copy or download it again.`);
  }
  return Buffer.concat(chunks);
}

/** A file's content, inflated if it is gzipped. If `isCut`, there is more than `maxBytes`, and this is its start. */
async function readBytes(file: string, maxBytes: number): Promise<{ bytes: Buffer; isCut: boolean }> {
  const stream = createReadStream(file, { end: maxBytes, highWaterMark: 2 ** 20 });
  const stored = await buffer(stream).catch((error: unknown) => {
    throw asPathError(error, `Cannot read ${file}`);
  });
  const bytes = isGzipped(stored) ? await inflate(stored, file, maxBytes, stored.length > maxBytes) : stored;
  const start = bytes.toString("latin1", 0, START_BYTES);
  const [, name, advice] = OTHER_FORMATS.find(([mark]) => mark.test(start)) ?? [];
  if (name) throw new InputError(`${file} is not an ESRI ASCII grid: it is ${name}. ${advice}.`);
  return { bytes, isCut: Math.max(stored.length, bytes.length) > maxBytes };
}

/** Decodes text, and gives `advice` for a binary file in place of the advice for tables. */
async function decode(bytes: Buffer, file: string, advice: string): Promise<string> {
  const { text } = await decodeText(bytes, file).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${file} is not plain text. ${advice}.`) : error;
  });
  return text;
}

async function readText(file: string, maxMegabytes: number, advice: string): Promise<string> {
  const { bytes, isCut } = await readBytes(file, maxMegabytes * 2 ** 20);
  if (isCut) throw new InputError(`${file} holds more text than the limit of ${maxMegabytes} MB.`);
  return decode(bytes, file, advice);
}

const NOT_A_GRID = `It must be an ESRI ASCII grid. ${CONVERT}`;

export const readGridText = (file: string): Promise<string> => readText(file, 64, NOT_A_GRID);

export const readSidecarText = (file: string): Promise<string> => readText(file, 16, "Mend or remove it");

/** The whole lines in the first few kilobytes of a grid. */
export async function readGridStart(file: string): Promise<string> {
  const { bytes, isCut } = await readBytes(file, START_BYTES);
  const text = await decode(bytes.subarray(0, START_BYTES), file, NOT_A_GRID);
  return isCut ? text.slice(0, text.lastIndexOf("\n") + 1) : text;
}
