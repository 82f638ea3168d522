// Node writes to a redirected standard output with one call, and does not look at how much was written. On a nearly full
// disk, the rest would be lost in silence.

import { closeSync, fstatSync, writeSync } from "node:fs";
import { Writable } from "node:stream";
import { errorCode, lackOfRoom } from "../input/files/file-errors.js";
import type { OutputStream } from "./context.js";

const STDOUT = 1;

function inPlainWords(error: unknown): Error {
  const tooLarge = errorCode(error) === "EFBIG" ? "the file has reached the limit on its size (ulimit -f)" : undefined;
  const cause = lackOfRoom(error) ?? tooLarge ?? (error as Error).message;
  return new Error(`Cannot write to standard output: ${cause}. What was printed is incomplete.`, { cause: error });
}

function goesToFile(): boolean {
  try {
    return fstatSync(STDOUT).isFile();
  } catch {
    // Windows may refuse to describe a console.
    return false;
  }
}

function fileOutput(fail: (error: Error) => void): OutputStream {
  // A network disk may tell of a failed write only when the file is closed.
  process.once("exit", () => {
    try {
      closeSync(STDOUT);
    } catch (error) {
      fail(error as Error);
    }
  });
  return new Writable({
    write(chunk: Buffer, _, done) {
      try {
        // After a short write, the next one fails with the cause.
        for (let written = 0; written < chunk.length; ) written += writeSync(STDOUT, chunk, written);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
}

/** The process's standard output. It writes all that it is given, or calls `onFailure`, once. */
export function standardOutput(onFailure: (error: Error) => void): OutputStream {
  let hasFailed = false;
  const fail = (error: Error): void => {
    // A reader such as `head` may close the pipe early, which is not a failure.
    if (hasFailed || errorCode(error) === "EPIPE") return;
    hasFailed = true;
    onFailure(inPlainWords(error));
  };
  return (goesToFile() ? fileOutput(fail) : process.stdout).on("error", fail);
}
