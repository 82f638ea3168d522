// The entry point of a pool thread. It starts before the plan is finished, so it asks for its job.

import { once } from "node:events";
import { MessageChannel, parentPort } from "node:worker_threads";
import { createPartRunner, type Job, type Task, type TaskResult } from "./part-runner.js";

async function askForJob(): Promise<Job> {
  const { port1, port2 } = new MessageChannel();
  parentPort?.postMessage(port2, [port2]);
  const [job] = await once(port1, "message");
  port1.close();
  return job;
}

const runner = askForJob().then(createPartRunner);
// A failure to start is reported by the first task.
runner.catch(() => {});

let lastTask: Promise<unknown> = Promise.resolve();

/** Each task waits for the last, and fails if that did: its counts and rows are still there, and must reach no result. */
export default function runTask(task: Task): Promise<TaskResult> {
  const result = lastTask.then(async () => (await runner)(task));
  lastTask = result;
  return result;
}
