// Two ways to run the command. Both give `{ status, stdout, stderr }`.

import { spawnSync } from "node:child_process";
import { Writable } from "node:stream";
import { main } from "../../src/cli/commands.js";
import { COMMAND } from "./helpers.js";

let isRunning = false;

/** As `leofade`, with `tuning` or `listenForInterrupt` for the command's context. */
export async function leofadeWith(context, cwd, ...args) {
  if (isRunning) throw new Error("Commands change the working folder, so they cannot run concurrently.");
  const [home, printed] = [process.cwd(), { stdout: "", stderr: "" }];
  const [stdout, stderr] = ["stdout", "stderr"].map(
    (name) =>
      new Writable({
        write(chunk, _, done) {
          printed[name] += chunk;
          done();
        },
      }),
  );
  const tuning = { inThisThread: !args.includes("--threads"), ...context.tuning };
  process.chdir(cwd);
  isRunning = true;
  try {
    const status = await main(args, { stdout, stderr, ...context, tuning });
    return { status, ...printed };
  } finally {
    isRunning = false;
    process.chdir(home);
  }
}

/** Calls the command as a function. It simulates in this thread, unless the arguments have --threads. */
export const leofade = (cwd, ...args) => leofadeWith({}, cwd, ...args);

/** Runs the built command in a new process, from its bundle and on its pool. This is far slower. */
export const spawnLeofade = (cwd, ...args) =>
  spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8" });
