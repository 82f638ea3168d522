import type { RunSettings } from "../settings.js";
import type { Executor } from "./executor.js";
import { Pool } from "./pool.js";
import { ThisThread } from "./this-thread.js";

/** Hands `use` an executor for `jobCount` jobs. However `use` ends, no thread is left running. */
export async function withExecutor<T>(
  { threads, tuning }: Pick<RunSettings, "threads" | "tuning">,
  use: (executor: Executor) => Promise<T>,
  jobCount = 1,
): Promise<T> {
  const executor = tuning?.inThisThread ? new ThisThread() : new Pool(threads, jobCount);
  try {
    return await use(executor);
  } finally {
    await executor.stop();
  }
}
