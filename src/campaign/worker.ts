// The entry point of a pool thread.

import { workerData } from "piscina";
import { createPartRunner, type Job, type PartResult, type Task } from "./part-runner.js";

const runPart = await createPartRunner(workerData as Job);
let failure: unknown;

export default function runTask(task: Task): PartResult {
  // A failed part leaves counts and rows behind, and those must not reach a part that was queued after it.
  if (failure) throw failure;
  try {
    return runPart(task);
  } catch (error) {
    failure = error;
    throw error;
  }
}
