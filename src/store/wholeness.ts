// Tells a whole Arrow file from one that was cut off, without reading it through.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { asPathError, errorCode } from "../errors.js";
import { partFile } from "./layout.js";

// A file ends with: the end of its stream, its footer, the footer's length in 4 bytes, and the mark.
const END_OF_STREAM = Buffer.from([255, 255, 255, 255, 0, 0, 0, 0]);
const MARK = Buffer.from("ARROW1");
const TAIL_BYTES = 4 + MARK.length;

function endsWell(descriptor: number): boolean {
  const { size } = fstatSync(descriptor);
  const bytesAt = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    if (position >= 0 && position < size) readSync(descriptor, bytes, 0, length, position);
    return bytes;
  };
  const tail = bytesAt(size - TAIL_BYTES, TAIL_BYTES);
  const streamEnd = size - TAIL_BYTES - tail.readInt32LE(0) - END_OF_STREAM.length;
  return (
    tail.subarray(4).equals(MARK) &&
    bytesAt(streamEnd, END_OF_STREAM.length).equals(END_OF_STREAM) &&
    bytesAt(0, MARK.length).equals(MARK)
  );
}

/** False too if there is no such file. */
export function isWholeArrowFile(path: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return endsWell(descriptor);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return false;
    throw asPathError(error, `Cannot read ${path}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Those of the parts whose files are missing or cut off. */
export function lackingParts(folder: string, parts: readonly number[]): number[] {
  return parts.filter((part) => !isWholeArrowFile(partFile(folder, part)));
}
