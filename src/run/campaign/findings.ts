// Collects the faults that `leofade verify` finds, so that one fault does not hide the next.

import { existsSync } from "node:fs";
import { InputError } from "../../base/errors.js";
import { DamagedFile } from "../store/checksums.js";
import { DamagedRecord } from "../store/records.js";

/** A changed manifest may claim billions of parts, and none of them would be there. */
const MOST_FAULTS = 100_000;

export interface Fault {
  /** A sentence that begins with the file's path, and has no full stop. */
  readonly problem: string;
  /** What to do, in the same form. Absent if a resume mends it. */
  readonly advice?: string;
}

export class Findings {
  /** The number of files that were checked. */
  files = 0;
  /** True if some files had no checksum, so that only their form was checked. */
  lacksChecksums = false;
  /** The first fault of each file, by its path. */
  readonly faults = new Map<string, Fault>();

  constructor(private readonly signal?: AbortSignal) {}

  get isFull(): boolean {
    return this.faults.size >= MOST_FAULTS;
  }

  /** Counts a file, and notes its fault if it is missing or `read` refuses it. */
  async file<Content>(path: string, read: () => Promise<Content>, advice?: string): Promise<Content | undefined> {
    this.signal?.throwIfAborted();
    this.files++;
    if (!existsSync(path)) return void this.note(path, "is missing", advice);
    let content: Content | undefined;
    const keep = async (): Promise<void> => {
      content = await read();
    };
    await this.passes(path, keep, advice);
    return content;
  }

  /** Notes a fault if `check` refuses the file or folder. */
  async passes(path: string, check: () => Promise<unknown>, advice?: string): Promise<boolean> {
    try {
      await check();
      return true;
    } catch (error) {
      if (error instanceof DamagedFile) this.note(error.path, `is damaged: ${error.problem}`, advice);
      else if (!(error instanceof InputError || error instanceof DamagedRecord)) throw error;
      else this.faults.set(path, { problem: error.message.replace(/\.$/, ""), advice });
      return false;
    }
  }

  note(path: string, problem: string, advice?: string): void {
    if (!this.faults.has(path)) this.faults.set(path, { problem: `${path} ${problem}`, advice });
  }
}
