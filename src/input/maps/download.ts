// Downloads the ITU-R maps. Each is written only once it matches its checksum, so a broken download leaves no file.

import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import pLimit from "p-limit";
import pRetry from "p-retry";
import { type Dispatcher, fetch } from "undici";
import { InputError } from "../../base/errors.js";
import { sum } from "../../base/numerics/arrays.js";
import { describe } from "../../base/suggest.js";
import { packageFile } from "../../package.js";
import { asPathError } from "../files/file-errors.js";
import { makeFolder } from "../files/make-folder.js";
import { renameWhenFree } from "../files/rename.js";
import { connector } from "./proxy.js";

export const PUBLIC_MAPS_URL =
  "https://raw.githubusercontent.com/inigodelportillo/ITU-Rpy/6d7f35c3615df543c65a3b647654d69ed15520be/itur/data";

const AT_A_TIME = 4;
const RETRIES = 4;

export interface Checksum {
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
}

export interface DownloadOptions {
  readonly signal?: AbortSignal;
  /** The wait before the first retry. Each later wait is twice as long. */
  readonly waitMs?: number;
  readonly onStart?: (files: number, bytes: number) => void;
  readonly onProgress?: (bytes: number, totalBytes: number) => void;
  readonly onRetry?: (problem: string) => void;
}

/** An HTTP error that a retry would not cure. */
class Refusal extends Error {}

export function mapChecksums(): Checksum[] {
  return JSON.parse(readFileSync(packageFile("data/map-checksums.json"), "utf8"));
}

const matches = (bytes: Buffer, { sha256 }: Checksum): boolean =>
  createHash("sha256").update(bytes).digest("hex") === sha256;

function baseOf(url: string): URL {
  const base = URL.canParse(url) ? new URL(url) : undefined;
  if (base?.username || base?.password) throw new InputError("--url must not hold a user name or password.");
  if (!base || !/^https?:$/.test(base.protocol)) {
    throw new InputError(`--url is ${describe(url)}, but must be an address that begins with https:// or http://.`);
  }
  if (!base.pathname.endsWith("/")) base.pathname += "/";
  return base;
}

/** The root cause of a failed fetch, whose own message is only "fetch failed". */
function reasonOf(error: Error): string {
  const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
  return cause instanceof Error ? reasonOf(cause) : error.message.trim().replace(/\.$/, "");
}

async function fetchWhole(
  url: URL,
  file: Checksum,
  init: { dispatcher: Dispatcher; signal: AbortSignal },
  onBytes: (count: number) => void,
): Promise<Buffer> {
  const response = await fetch(url, init);
  if (!response.ok) {
    await response.body?.cancel();
    const mayPass = response.status >= 500 || [408, 425, 429].includes(response.status);
    throw new (mayPass ? Error : Refusal)(`the server answered ${response.status} ${response.statusText}`);
  }
  const chunks: Uint8Array[] = [];
  let count = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk);
    count += chunk.length;
    if (count > file.bytes) break;
    onBytes(count);
  }
  const bytes = Buffer.concat(chunks);
  if (matches(bytes, file)) return bytes;
  const isPage = response.headers.get("content-type")?.includes("html");
  throw new Error(`what came does not match the map's checksum${isPage ? ", and is a web page" : ""}`);
}

/** Writes a file atomically. The temporary name is unique, because several processes may share the folder. */
async function writeWhole(path: string, bytes: Buffer): Promise<void> {
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    await writeFile(partial, bytes, { flush: true });
    renameWhenFree(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw asPathError(error, `Cannot write ${path}. LEOFADE_MAPS can name another folder`);
  }
}

/** Downloads the files that are missing from the folder or damaged, and returns their number. */
export async function downloadMaps(
  url: string,
  folder: string,
  files: readonly Checksum[],
  options: DownloadOptions = {},
): Promise<number> {
  const base = baseOf(url);
  const wanted: Checksum[] = [];
  for (const file of files) {
    if (!matches(await readFile(join(folder, file.name)).catch(() => Buffer.alloc(0)), file)) wanted.push(file);
  }
  if (wanted.length === 0) return 0;
  const dispatcher = connector();
  for (const below of new Set(wanted.map(({ name }) => dirname(join(folder, name))))) {
    await makeFolder(below).catch((error: unknown) => {
      throw asPathError(error, `Cannot make ${below}. LEOFADE_MAPS can name another folder`);
    });
  }

  const totalBytes = sum(wanted.map(({ bytes }) => bytes));
  options.onStart?.(wanted.length, totalBytes);
  const received = wanted.map(() => 0);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const fetchOne = async (file: Checksum, i: number): Promise<void> => {
    const source = new URL(file.name + base.search, base);
    const onBytes = (count: number): void => {
      received[i] = count;
      options.onProgress?.(sum(received), totalBytes);
    };
    // fetch reports network faults as TypeErrors, which pRetry takes for bugs and does not retry. So rewrap them.
    const attempt = (): Promise<Buffer> =>
      fetchWhole(source, file, { dispatcher, signal }, onBytes).catch((error: Error) => {
        throw error instanceof Refusal ? error : new Error(reasonOf(error));
      });
    const shouldRetry = ({ error }: { error: Error }): boolean => {
      if (error instanceof Refusal || signal.aborted) return false;
      options.onRetry?.(`${file.name}: ${error.message}.`);
      return true;
    };
    const retrying = { retries: RETRIES, minTimeout: options.waitMs ?? 500, shouldRetry, signal };
    const bytes = await pRetry(attempt, retrying).catch((error: Error) => {
      const remedy =
        "Check the address and HTTPS_PROXY. The whole maps are kept, and the same command fetches the rest.";
      throw new Error(`Cannot fetch ${source}: ${error.message}. ${remedy}`);
    });
    await writeWhole(join(folder, file.name), bytes);
  };

  // The first failure aborts the other downloads, and is reported only after they have all ended.
  await pLimit(AT_A_TIME).map(wanted, (file, i) => fetchOne(file, i).catch((error: unknown) => failure.abort(error)));
  await dispatcher.destroy();
  signal.throwIfAborted();
  return wanted.length;
}
