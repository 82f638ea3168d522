// Reads the limits that Linux's control groups put on this process, as containers, systemd and Slurm set them. Node 20
// ignores a CPU quota, and sees no memory limit that is set on a group above the process's own.

import { readFileSync } from "node:fs";
import { posix } from "node:path";

export interface GroupLimits {
  /** The CPU quota, in cores. It may be a fraction, and is Infinity if there is none. */
  readonly cores: number;
  /** What is left under the tightest memory limit, or Infinity. Cached files count as free, since they give way. */
  readonly freeBytes: number;
}

const NO_LIMIT = Number.POSITIVE_INFINITY;

function textOf(...path: string[]): string {
  try {
    return readFileSync(posix.join(...path), "utf8");
  } catch {
    return "";
  }
}

/** Version 2 writes "max" for no limit, and version 1 writes -1 or a huge number. */
const limitIn = (text = ""): number => (Number(text) > 0 ? Number(text) : NO_LIMIT);

/** mountinfo writes a space in a path as \040. */
const unescaped = (path = ""): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));

/** The folders of the process's groups for one controller, in either version, and of every group above that it can see. */
function foldersOf(controller: string, groups: string, mounts: string): string[] {
  const memberships = [...groups.matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  // The fields are those of proc_pid_mountinfo(5): the mount's root, its place, its type and its options.
  const found = mounts.matchAll(/^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S* (\S+)$/gm);
  return [...found].flatMap(([, root, place, type, options = ""]) => {
    const isVersion2 = type === "cgroup2";
    if (!isVersion2 && !options.split(",").includes(controller)) return [];
    const group = memberships.find(([, names = ""]) => names.split(",").includes(isVersion2 ? "" : controller))?.[2];
    if (group === undefined) return [];
    // A container may have only its own group mounted, while /proc names that group by its path on the host.
    const steps = posix.relative(unescaped(root), group).split("/").filter(Boolean);
    const depth = steps[0] === ".." ? 0 : steps.length;
    return Array.from({ length: depth + 1 }, (_, i) => posix.join(unescaped(place), ...steps.slice(0, i)));
  });
}

function coresIn(folder: string): number {
  const both =
    textOf(folder, "cpu.max") || `${textOf(folder, "cpu.cfs_quota_us")} ${textOf(folder, "cpu.cfs_period_us")}`;
  const [quotaUs, periodUs] = both.trim().split(/\s+/);
  return Number(periodUs) > 0 ? limitIn(quotaUs) / Number(periodUs) : NO_LIMIT;
}

function freeBytesIn(folder: string, ownBytes: number): number {
  const statistics = textOf(folder, "memory.stat");
  const figure = (name: string): string | undefined => new RegExp(`^${name} (\\d+)$`, "m").exec(statistics)?.[1];
  // Above memory.high a group is not killed, but slowed almost to a stop.
  const limits = ["memory.max", "memory.high", "memory.limit_in_bytes"].map((name) => textOf(folder, name));
  // Version 1 also tells the limit of groups above, even of those that are not mounted.
  const limitBytes = Math.min(...[...limits, figure("hierarchical_memory_limit")].map(limitIn));
  const usedBytes = Number(figure("(?:anon|total_rss)") ?? 0) + Number(figure("total_shmem") ?? figure("shmem") ?? 0);
  return limitBytes - Math.max(usedBytes, ownBytes);
}

/** `ownBytes` is what this process holds, which counts as used even where a group does not tell its use. */
export function groupLimits(ownBytes: number, processFolder = "/proc/self"): GroupLimits {
  const [groups, mounts] = [textOf(processFolder, "cgroup"), textOf(processFolder, "mountinfo")];
  return {
    cores: Math.min(...foldersOf("cpu", groups, mounts).map(coresIn)),
    freeBytes: Math.min(...foldersOf("memory", groups, mounts).map((folder) => freeBytesIn(folder, ownBytes))),
  };
}
