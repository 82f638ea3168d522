// Identifies a process or one of its threads, so that another can tell whether it is still running.

import { createHash } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { isMainThread } from "node:worker_threads";
import { errorCode } from "../../input/files/file-errors.js";

export interface Owner {
  /** Processes with the same value can see each other's pids. On Linux, a container or a reboot gives a new value. */
  readonly machine: string;
  /** On Linux this may be a thread's id, which the system takes wherever it takes a pid. */
  readonly pid: number;
  /** The process's start time, which distinguishes it from a later one with the same pid. Empty if unknown. */
  readonly started: string;
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** PF_EXITING. A thread has this flag by the time that it can be joined, which is just before it is gone. */
const EXITING_FLAG = 4;

/** From fields 3, 9 and 22 of proc_pid_stat(5): the state, the flags and the start time. */
function statusOf(pid: number | "self"): { hasEnded: boolean; started: string } {
  const line = orEmpty(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  // A killed process stays, as a zombie, until its parent waits for it.
  return { hasEnded: fields[0] === "Z" || (Number(fields[6]) & EXITING_FLAG) !== 0, started: fields[19] ?? "" };
}

export function thisProcess(): Owner {
  const place = [
    orEmpty(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8")) || hostname(),
    orEmpty(() => readlinkSync("/proc/self/ns/pid")),
  ];
  const machine = createHash("sha256").update(place.join()).digest("hex").slice(0, 12);
  return { machine, pid: process.pid, started: statusOf("self").started };
}

/**
 * The calling thread, where the system names it, and otherwise its process. A worker thread that is terminated runs none
 * of its own code, so it cannot release its lock, and its process lives on.
 */
export function thisThread(): Owner {
  const whole = thisProcess();
  if (isMainThread) return whole;
  const [pid, , threadId] = orEmpty(() => readlinkSync("/proc/thread-self")).split("/");
  // The numbers differ if /proc is that of another pid namespace.
  if (Number(pid) !== whole.pid) return whole;
  const thread = { ...whole, pid: Number(threadId), started: statusOf(Number(threadId)).started };
  return thread.started !== "" && isRunning(thread) ? thread : whole;
}

/** Whether a lock's owner is still running. The owner must be on this machine. */
export function isRunning({ pid, started }: Owner): boolean {
  // This is read first, so that an owner that ends meanwhile is not taken for one whose status is hidden.
  const now = statusOf(pid);
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === "ESRCH") return false;
  }
  return !now.hasEnded && (started === "" || now.started === "" || now.started === started);
}
