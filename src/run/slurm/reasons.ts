// Tells a job that waits its turn from one that may wait for ever. Only the ordinary reasons are listed, so that one that
// a later Slurm adds is reported too. They are those of squeue(1), "Job reason codes" and "Job state codes".

import type { QueueEntry } from "./queue.js";

const RUNNING = ["RUNNING", "CONFIGURING", "COMPLETING", "RESIZING", "SIGNALING", "STAGE_OUT"];
const QUEUED = ["PENDING", "REQUEUED", "REQUEUE_FED"];

const ORDINARY =
  /^(|None|Priority|Resources|Dependency|BeginTime|Licenses|Prolog|Cleaning|WaitingForScheduling|SchedDefer|JobArrayTaskLimit|(Assoc|QOS)(Max|Grp)Jobs(PerUser)?Limit|MaxJobsPerAccount)$/;

/** Limits on all that a user or a group runs at once. They hold a job for ever if it asks for more than that alone. */
const SHARED_LIMIT = /^((Assoc|QOS)Grp|QOSMax\w+PerUser|Max\w+PerAccount)/;
/** Limits on the time used, which the end of another job does not relieve. */
const SPENT_LIMIT = /(?<!Run)Minutes|Wall/;

export const isRunning = ({ state }: QueueEntry): boolean => RUNNING.includes(state);

export const isHold = (reason: string): boolean => /held|hold|SPECIAL_EXIT/i.test(reason);

/**
 * Why a job that has not ended is not running, unless that is ordinary waiting. `hasRun` says that a job of its size has
 * been seen to run, so that it fits the limits that jobs share.
 */
export function unusualReason(entry: QueueEntry, hasRun: boolean): string | undefined {
  if (isRunning(entry)) return undefined;
  // The list of nodes changes from one poll to the next.
  const reason = (entry.reason ?? "").replace(/,? *UnavailableNodes:.*/, "").trim();
  if (!QUEUED.includes(entry.state)) return ORDINARY.test(reason) ? entry.state : `${entry.state} (${reason})`;
  const waitsForOthers = hasRun && SHARED_LIMIT.test(reason) && !SPENT_LIMIT.test(reason);
  return ORDINARY.test(reason) || waitsForOthers ? undefined : reason;
}
