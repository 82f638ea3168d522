// Keeps two runs out of one folder. Each run creates a lock file named after its thread, and goes on only if it then
// finds no other lock with a live owner. No name is reused, so clearing a dead run's lock can never remove a live one.

import { randomBytes } from "node:crypto";
import { closeSync, fstatSync, openSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { readdir, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { ExplainedFailure, InputError } from "../../base/errors.js";
import { errorCode } from "../../input/files/file-errors.js";
import { isLockName, LOCK_PREFIX } from "./layout.js";
import { isRunning, type Owner, thisProcess, thisThread } from "./owner.js";

/** The heartbeat: an owner touches its lock this often, because other machines cannot ask whether its process lives. */
const BEAT_MS = 2000;
const SILENCE_MS = 15_000;
/** How long to wait for a run that started at the same moment to withdraw its lock. */
const GIVE_WAY_MS = 500;
const POLL_MS = 50;

export interface Lock {
  readonly path: string;
  release(): void;
}

function ownerOf(path: string): Owner {
  const [machine, pid, started = ""] = basename(path).slice(LOCK_PREFIX.length).split("-").slice(1);
  if (machine !== undefined) return { machine, pid: Number(pid), started };
  // Up to version 0.5 a lock had one name, and its owner was written in it.
  try {
    const old = JSON.parse(readFileSync(path, "utf8")) as { host: string; pid: number };
    return { machine: old.host === hostname() ? thisProcess().machine : "", pid: old.pid, started };
  } catch {
    return { machine: "", pid: 0, started };
  }
}

/**
 * A token that changes with each heartbeat and when the lock is won, or undefined if the lock is gone. The file is
 * opened because that makes NFS ask its server, and not its cache.
 */
function lastBeat(path: string): string | undefined {
  try {
    const descriptor = openSync(path, "r");
    const { mtimeMs, size } = fstatSync(descriptor);
    closeSync(descriptor);
    return `${mtimeMs} ${size}`;
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ESTALE") return undefined;
    throw error;
  }
}

/** Watches a lock for a heartbeat. Its times are compared only with each other, since machines' clocks may disagree. */
async function watch(path: string, forMs: number, signal?: AbortSignal): Promise<"gone" | "beats" | "silent"> {
  const first = lastBeat(path);
  for (const endMs = performance.now() + forMs; performance.now() < endMs; await setTimeout(POLL_MS)) {
    signal?.throwIfAborted();
    const latest = lastBeat(path);
    if (latest !== first || latest === undefined) return latest === undefined ? "gone" : "beats";
  }
  return "silent";
}

async function isAbandoned(path: string, mine: string, signal?: AbortSignal): Promise<boolean> {
  const owner = ownerOf(path);
  if (owner.machine !== thisProcess().machine) return (await watch(path, SILENCE_MS, signal)) !== "beats";
  if (!isRunning(owner)) return true;
  // If two runs start at once, the one whose lock name sorts later withdraws. A run that has already won the lock is
  // never waited for, however soon it ends.
  const hasWon = Boolean(statSync(path, { throwIfNoEntry: false })?.size);
  return !hasWon && path > mine && (await watch(path, GIVE_WAY_MS, signal)) === "gone";
}

function hold(path: string): Lock {
  writeFileSync(path, "", { flag: "wx" });
  // A failed heartbeat is ignored, because a lost lock is noticed at the next write.
  const timer = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), BEAT_MS).unref();
  const release = (): void => {
    clearInterval(timer);
    rmSync(path, { force: true });
  };
  return { path, release };
}

export async function lockFolder(folder: string, signal?: AbortSignal): Promise<Lock> {
  const { machine, pid, started } = thisThread();
  const mine = join(folder, [LOCK_PREFIX, machine, pid, started, randomBytes(4).toString("hex")].join("-"));
  const lock = hold(mine);
  const clear = async (path: string): Promise<void> => {
    if (await isAbandoned(path, mine, signal)) return rmSync(path, { force: true });
    throw new InputError(
      `${folder} is in use by another run. Wait for it, or choose another folder. If none is going, delete ${path}.`,
    );
  };
  try {
    const paths = (await readdir(folder)).filter(isLockName).map((name) => join(folder, name));
    for (const path of paths) if (path !== mine) await clear(path);
    // A non-zero length marks the lock as won. Setting it by truncation needs no disk space.
    truncateSync(mine, 1);
    return lock;
  } catch (error) {
    lock.release();
    throw error;
  }
}

/**
 * Throws if the lock is gone. Any thread calls this before it gives a file its final name, because another machine may
 * have taken over the folder while this run was suspended.
 */
export function checkIsHeld(lockPath: string): void {
  if (lastBeat(lockPath) !== undefined) return;
  const cause = "it was deleted, or another run has taken over";
  throw new ExplainedFailure(`The lock on ${dirname(lockPath)} is gone: ${cause}. This one has stopped writing there.`);
}
