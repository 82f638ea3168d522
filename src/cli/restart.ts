// Under a limit on the address space, starts the command again with the option that lets it run there. Node reads that
// option only as it starts.

import { once } from "node:events";
import { availableParallelism } from "node:os";
import { addressLimitBytes, GUARDED_MEMORY_BYTES, NO_GUARDS_OPTION } from "../input/address-space.js";

/** Tells the second process that the first is waiting for it. */
const CHILD_MARK = "LEOFADE_RESTARTED";

const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** The main thread's WASM memories, and one more for all that is not WASM. */
const MAIN_MEMORIES = 4;

/** Guard regions make the kernels faster, so they are kept under a limit that has room for them on every core. */
function needsRestart(): boolean {
  const limitBytes = addressLimitBytes();
  if (limitBytes === undefined || process.execArgv.includes(NO_GUARDS_OPTION)) return false;
  return limitBytes < 1.1 * GUARDED_MEMORY_BYTES * (availableParallelism() + MAIN_MEMORIES);
}

/** SIGKILL cannot be forwarded, so the second process ends when its channel to the first one closes. */
function endWithParent(): void {
  delete process.env[CHILD_MARK];
  const end = (): void => void process.kill(process.pid, "SIGKILL");
  if (process.connected === false) end();
  process.once("disconnect", end);
  process.channel?.unref();
}

/** The open files that the arguments name, as a shell's `<(…)` does. Node hands on only those that it is told to. */
function namedDescriptors(): number[] {
  const named = process.argv.flatMap((word) => [...word.matchAll(/\/(?:dev|proc\/self)\/fd\/(\d{1,3})\b/g)]);
  return named.map(([, digits]) => Number(digits)).filter((descriptor) => descriptor > 2);
}

/** Runs the second process as a child, and ends as it does. */
async function runChild(args: string[], env: NodeJS.ProcessEnv, descriptors: number[]): Promise<void> {
  const { spawn } = await import("node:child_process");
  const stdio = Array.from({ length: Math.max(2, ...descriptors) + 1 }, (_, descriptor) =>
    descriptor <= 2 || descriptors.includes(descriptor) ? descriptor : ("ignore" as const),
  );
  const child = spawn(process.execPath, args, { env: { ...env, [CHILD_MARK]: "1" }, stdio: [...stdio, "ipc"] });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const name of FORWARDED) process.on(name, forward);
  const [exitCode, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals | null];
  for (const name of FORWARDED) process.off(name, forward);
  process.exitCode = exitCode ?? 1;
  if (signal) process.kill(process.pid, signal);
}

/** Resolves to true if another process has run the command, and to false if this one is to. */
export async function ranInRestart(): Promise<boolean> {
  if (process.env[CHILD_MARK]) endWithParent();
  if (!needsRestart()) return false;
  const args = [NO_GUARDS_OPTION, ...process.execArgv, ...process.argv.slice(1)];
  // The C library would otherwise reserve 64 MB for each thread.
  const env = { MALLOC_ARENA_MAX: "2", ...process.env };
  const descriptors = namedDescriptors();
  // From version 22.15, Node can replace its own process, and then nothing needs forwarding.
  const { execve } = process as { execve?: (file: string, args: string[], env: NodeJS.ProcessEnv) => never };
  if (descriptors.length === 0) execve?.(process.execPath, [process.execPath, ...args], env);
  await runChild(args, env, descriptors);
  return true;
}
