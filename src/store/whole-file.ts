import { closeSync, openSync, renameSync, writeFileSync } from "node:fs";
import { PARTIAL_ENDING } from "./layout.js";

/** A file that gets its name only when it is whole. Writes are synchronous, so the caller may reuse its buffers. */
export class WholeFile {
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    this.descriptor = openSync(path + PARTIAL_ENDING, "w");
  }

  write(data: Uint8Array | string): void {
    if (this.descriptor === undefined) throw new Error(`${this.path} is already closed.`);
    try {
      writeFileSync(this.descriptor, data);
    } catch (error) {
      throw new Error(`Cannot write ${this.path}: ${(error as Error).message}`, { cause: error });
    }
  }

  finish(): void {
    this.close();
    renameSync(this.path + PARTIAL_ENDING, this.path);
  }

  /** Lets go of the file. Unless it was finished, it keeps its partial name. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function writeTextFile(path: string, text: string): void {
  const file = new WholeFile(path);
  try {
    file.write(text);
    file.finish();
  } finally {
    file.close();
  }
}

export function writeJsonFile(path: string, value: unknown): void {
  writeTextFile(path, `${JSON.stringify(value, null, 2)}\n`);
}
