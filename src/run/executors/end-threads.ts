// Works around a crash in Node 20, which forgets a worker before V8 has finished compiling for it. If that compile then
// posts a garbage-collection task, the whole process aborts: about one short campaign in 200 on a busy machine. So such
// tasks are turned off while threads end. The collector still runs meanwhile, in the steps that allocation drives.

import { setFlagsFromString } from "node:v8";

const IS_NEEDED = process.versions.v8.startsWith("11.");

let ending = 0;

export async function endThreads(destroy: () => Promise<void>): Promise<void> {
  if (!IS_NEEDED) return destroy();
  if (ending++ === 0) setFlagsFromString("--no-incremental-marking-task");
  try {
    await destroy();
  } finally {
    if (--ending === 0) setFlagsFromString("--incremental-marking-task");
  }
}
