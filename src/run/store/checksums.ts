// The checksums that a finished run or comparison keeps in its manifest. Each is a CRC-32, as eight hexadecimal digits.

import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Column } from "../../base/columns/column.js";
import { InputError } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { asPathError, errorCode } from "../../input/files/file-errors.js";

/** Each file's checksum, by its path within the folder, with forward slashes. */
export type Checksums = Readonly<Record<string, string>>;

/** A manifest has both of these keys once it is complete, or neither if a version up to 1.0 wrote it. */
export interface Checksummed {
  /** The CRC-32 of each file, by its path within the folder. That of a JSON file is of its content, however laid out. */
  checksums?: Checksums;
  /** The checksum of all the manifest's other keys. */
  manifestChecksum?: string;
}

/** A file of a finished run or comparison. */
export interface StoredFile {
  readonly path: string;
  /** Absent if the folder has no checksums. */
  readonly checksum?: string;
  /** Columns that an Arrow file must have. */
  readonly columns?: readonly Column[];
}

const READ_BYTES = 2 ** 20;

const ADVICE = "Restore it from a copy. `leofade verify` checks the whole folder, and says if --resume can mend it.";

/** A stored file that is not as it was written. `problem` is worded to follow "it is damaged:". */
export class DamagedFile extends InputError {
  constructor(
    readonly path: string,
    readonly problem: string,
  ) {
    super(`${path} is damaged: ${problem}. ${ADVICE}`);
  }
}

export const checksumText = (crc: number): string => crc.toString(16).padStart(8, "0");

export const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);

/** A replacer for JSON.stringify, which makes the text independent of the order of keys. */
export function withSortedKeys(_: string, value: unknown): unknown {
  return isGroup(value) ? Object.fromEntries(Object.entries(value).sort(byKey)) : value;
}

/** The checksum of a JSON file's content. It is unchanged by a tool that only indents the file or sorts its keys. */
export function checksumOfJson(value: unknown): string {
  return checksumText(crc32(JSON.stringify(value, withSortedKeys)));
}

/** The system reads the next block while the CRC of this one is taken. */
async function crcOfFile(file: FileHandle, signal?: AbortSignal): Promise<number> {
  const blockBytes = Math.min((await file.stat()).size, READ_BYTES);
  let [block, spare] = [Buffer.allocUnsafe(blockBytes), Buffer.allocUnsafe(blockBytes)];
  let crc = 0;
  for (let { bytesRead } = await file.read(block); bytesRead > 0; [block, spare] = [spare, block]) {
    signal?.throwIfAborted();
    const next = file.read(spare);
    crc = crc32(block.subarray(0, bytesRead), crc);
    ({ bytesRead } = await next);
  }
  return crc;
}

/** Reads a file through, and returns its checksum, or undefined if there is no such file. */
export async function checksumOfFile(path: string, signal?: AbortSignal): Promise<string | undefined> {
  try {
    const file = await open(path);
    try {
      return checksumText(await crcOfFile(file, signal));
    } finally {
      await file.close();
    }
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw asPathError(error, `Cannot read ${path}`);
  }
}

export function storedFile(folder: string, { checksums }: Checksummed, name: string): StoredFile {
  // A file that the list lacks gets a checksum that nothing has, so that it is never read unchecked.
  return { path: join(folder, name), checksum: checksums ? (checksums[name] ?? "") : undefined };
}

/** Refuses a file whose checksum was `found` to differ from the recorded one. */
export function checkChecksum({ path, checksum }: StoredFile, found: string | undefined): void {
  if (checksum === undefined || found === checksum) return;
  throw new DamagedFile(path, "it does not match the checksum that was recorded when it was written");
}

export function withoutChecksums<Given extends Checksummed>(manifest: Given): Given {
  return { ...manifest, checksums: undefined, manifestChecksum: undefined };
}

/** The manifest, marked complete, with its files' checksums and its own. */
export function completed<Given extends Checksummed>(manifest: Given, checksums: Checksums): Given {
  const sorted = Object.fromEntries(Object.entries(checksums).sort(byKey));
  const whole = { ...withoutChecksums(manifest), complete: true, checksums: sorted };
  return { ...whole, manifestChecksum: checksumOfJson(whole) };
}

/** Whether a manifest has checksums, and is as it was written. */
export function isIntact({ manifestChecksum, ...rest }: Checksummed): boolean {
  return manifestChecksum === checksumOfJson(rest);
}

/** Refuses a manifest that has been changed since it was completed. One without checksums passes. */
export function checkManifest(path: string, manifest: Checksummed): void {
  const hasNone = manifest.checksums === undefined && manifest.manifestChecksum === undefined;
  if (!hasNone && !isIntact(manifest)) throw new DamagedFile(path, "it does not match its own checksum");
}

/** A line to follow a list of a manifest's differences from another, if damage may be their cause. */
export function damageNote(path: string, manifest: Checksummed): string {
  return manifest.checksums && !isIntact(manifest) ? `\n${path} is damaged: it does not match its own checksum.` : "";
}
