// Finds the parts whose samples files are missing, cut off or damaged.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { asPathError, errorCode } from "../../input/files/file-errors.js";
import { type Checksums, checksumOfFile } from "./checksums.js";
import { partFile, partName } from "./layout.js";

// An Arrow file ends with the end-of-stream marker, the footer, the footer's length in 4 bytes, and the magic bytes.
export const END_OF_STREAM = Buffer.from([255, 255, 255, 255, 0, 0, 0, 0]);
export const ARROW_MARK = Buffer.from("ARROW1");
export const TAIL_BYTES = 4 + ARROW_MARK.length;

const SAMPLED_BYTES = 1024;
const SAMPLED_PLACES = 8;

type BytesAt = (position: number, length: number) => Buffer;

/** Opens a file for `read`, or returns undefined if it does not exist. Bytes outside the file read as zeros. */
function withFile<T>(path: string, read: (bytesAt: BytesAt, size: number) => T): T | undefined {
  try {
    const descriptor = openSync(path, "r");
    try {
      const { size } = fstatSync(descriptor);
      return read((position, length) => {
        const bytes = Buffer.alloc(length);
        if (position >= 0 && position < size) readSync(descriptor, bytes, 0, length, position);
        return bytes;
      }, size);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw asPathError(error, `Cannot read ${path}`);
  }
}

function endsWell(bytesAt: BytesAt, size: number): boolean {
  const tail = bytesAt(size - TAIL_BYTES, TAIL_BYTES);
  const streamEnd = size - TAIL_BYTES - tail.readInt32LE(0) - END_OF_STREAM.length;
  return (
    tail.subarray(4).equals(ARROW_MARK) &&
    bytesAt(streamEnd, END_OF_STREAM.length).equals(END_OF_STREAM) &&
    bytesAt(0, ARROW_MARK.length).equals(ARROW_MARK)
  );
}

/** Whether an Arrow file that leofade wrote begins and ends properly. False if the file does not exist. */
function isWholeArrowFile(path: string): boolean {
  return withFile(path, endsWell) ?? false;
}

/** The parts whose samples files are missing or truncated. It reads only the ends of each. */
export function lackingParts(folder: string, parts: readonly number[]): number[] {
  return parts.filter((part) => !isWholeArrowFile(partFile(folder, part)));
}

/** The parts whose samples files are missing, or do not have these checksums. It reads each file through. */
export async function damagedParts(
  folder: string,
  parts: readonly number[],
  checksums: Checksums,
  signal?: AbortSignal,
): Promise<number[]> {
  const damaged: number[] = [];
  for (const part of parts) {
    const found = await checksumOfFile(partFile(folder, part), signal);
    if (found === undefined || found !== checksums[partName(part)]) damaged.push(part);
  }
  return damaged;
}

/**
 * A part file's fingerprint: a CRC-32 of its size and some of its bytes. The shards of versions up to 1.0 hold these in
 * place of checksums, so the method must not change.
 */
export function fingerprintOfPart(folder: string, part: number): number | undefined {
  return withFile(partFile(folder, part), (bytesAt, size) => {
    let fingerprint = crc32(String(size));
    for (let place = 0.5; place < SAMPLED_PLACES; place++) {
      fingerprint = crc32(bytesAt(Math.floor((size * place) / SAMPLED_PLACES), SAMPLED_BYTES), fingerprint);
    }
    return fingerprint;
  });
}
