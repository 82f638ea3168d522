// Identifies a process, so that another process can tell whether it is still running.

import { createHash } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { errorCode } from "../../input/files/file-errors.js";

export interface Owner {
  /** Processes with the same value can see each other's pids. On Linux, a container or a reboot gives a new value. */
  readonly machine: string;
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

/** A process's state and start time: fields 3 and 22 of proc_pid_stat(5). */
function statusOf(pid: number | "self"): { state: string; started: string } {
  const line = orEmpty(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0] ?? "", started: fields[19] ?? "" };
}

export function thisProcess(): Owner {
  const place = [
    orEmpty(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8")) || hostname(),
    orEmpty(() => readlinkSync("/proc/self/ns/pid")),
  ];
  const machine = createHash("sha256").update(place.join()).digest("hex").slice(0, 12);
  return { machine, pid: process.pid, started: statusOf("self").started };
}

/** Whether a lock's owner is still running. The owner must be on this machine. */
export function isRunning({ pid, started }: Owner): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === "ESRCH") return false;
  }
  const now = statusOf(pid);
  // A killed process stays, as a zombie, until its parent waits for it.
  return now.state !== "Z" && (started === "" || now.started === "" || now.started === started);
}
