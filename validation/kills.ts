// Stops the built command at seeded moments, resumes it, and compares the folder with that of an unbroken run.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import seedrandom from "seedrandom";
import { at } from "../src/base/numerics/arrays.js";
import type { ScenarioInput } from "../src/index.js";
import type { Tuning } from "../src/run/settings.js";
import { fileHashes } from "../test/support/file-hashes.js";
import { atMost, between, type Check, noted, polar } from "./check.js";

const SIGNALS = ["SIGKILL", "SIGKILL", "SIGKILL", "SIGTERM", "SIGINT"] as const;
const MOST_STOPS_IN_A_ROW = 3;
const STOPS_A_CASE = 20;
const MOST_CHECKPOINTS_AWAITED = 10;

export interface KillCase {
  readonly scenario: ScenarioInput;
  readonly flags: readonly string[];
  /** If this sets the checkpoint interval, every other run is killed after a seeded number of checkpoints. */
  readonly tuning?: Tuning;
}

export interface KillResults {
  stops: number;
  /** Stops that left a checkpoint to go on from. */
  checkpoints: number;
  /** SIGKILLs that left a checkpoint. A killed run cannot save as it ends, so it had saved one in mid-run. */
  killsAfterCheckpoint: number;
  /** Runs that followed such a kill, began with only some of their passes done, and ran to the end. */
  resumedAfterKill: number;
  readonly faults: string[];
}

/** Arranges to stop a child, and returns the timer that does it. */
type Stopper = (child: ChildProcess) => NodeJS.Timeout;

const afterTime =
  (signal: NodeJS.Signals, delayMs: number): Stopper =>
  (child) =>
    setTimeout(() => child.kill(signal), delayMs);

/** Kills the child after it has saved `count` checkpoints, which is in mid-run on fast and slow machines alike. */
function afterCheckpoints(path: string, count: number): Stopper {
  const saveTimes = new Set<number>();
  return (child) =>
    setInterval(() => {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats && saveTimes.add(stats.mtimeMs).size >= count) child.kill("SIGKILL");
    }, 1);
}

const RESUMING = /^Resuming, with ([\d,]+) of ([\d,]+)/m;

const LEFTOVER = /\.partial$|^\.leofade-lock/;

/** A run may be stopped before it has made its folder. */
function digestsOf(folder: string): Map<string, string> {
  return new Map(existsSync(folder) ? Object.entries(fileHashes(folder)) : []);
}

/** Every file with its final name must equal the unbroken run's. The manifest may say complete only if none is missing. */
function faultsAfterStop(folder: string, whole: Map<string, string>, isTidy: boolean): string[] {
  const found = digestsOf(folder);
  const mayDiffer = (name: string): boolean =>
    name === "manifest.json" || name.endsWith(".checkpoint") || (!isTidy && LEFTOVER.test(name));
  const faults = [...found].filter(([name, digest]) => !mayDiffer(name) && whole.get(name) !== digest);
  const isComplete = found.get("manifest.json") === whole.get("manifest.json");
  const missing = isComplete ? [...whole.keys()].filter((name) => name !== "report.html" && !found.has(name)) : [];
  return [...faults.map(([name]) => `${name} is not whole`), ...missing.map((name) => `complete, without ${name}`)];
}

export async function killAndResume(
  { scenario, flags, tuning }: KillCase,
  stops: number,
  seed: string,
): Promise<KillResults> {
  const scratch = mkdtempSync(join(tmpdir(), "leofade-kills-"));
  const [file, out] = [join(scratch, "case.json"), join(scratch, "run")];
  const random = seedrandom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  const results: KillResults = { stops: 0, checkpoints: 0, killsAfterCheckpoint: 0, resumedAfterKill: 0, faults: [] };
  const checkpoint = join(out, "totals.checkpoint");
  const command = tuning ? ["test/support/tuned-command.cjs", JSON.stringify(tuning)] : ["dist/cli/main.js"];
  let lastSignal: NodeJS.Signals | undefined;

  /** True if the run reached its end. */
  const run = async (more: readonly string[], stopper?: Stopper): Promise<boolean> => {
    const hadCheckpoint = existsSync(checkpoint);
    const args = [...command, "run", file, "--out", out, ...flags, ...more];
    const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
    const timer = stopper?.(child);
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    clearTimeout(timer);
    if (status !== 0 && !(stopper && (status === null || status === 130))) results.faults.push(`exit code ${status}`);
    if (status === 0 && hadCheckpoint) {
      const [, passesDone, passes] = RESUMING.exec(stderr) ?? [];
      if (passesDone === undefined) results.faults.push(`after ${lastSignal}: the checkpoint was not used`);
      else if (passesDone !== passes && lastSignal === "SIGKILL") results.resumedAfterKill++;
    }
    return status === 0;
  };

  const resuming = (): string[] => ["--resume", "--threads", String(1 + below(3))];

  try {
    writeFileSync(file, JSON.stringify(scenario));
    const startMs = performance.now();
    await run([]);
    const wholeMs = performance.now() - startMs;
    const whole = digestsOf(out);
    for (let round = 0; results.stops < stops && results.faults.length === 0; round++) {
      const awaitsCheckpoint = tuning?.checkpointIntervalMs !== undefined && round % 2 === 0;
      const stopsInRow = awaitsCheckpoint ? 1 : MOST_STOPS_IN_A_ROW;
      rmSync(out, { recursive: true, force: true });
      for (let inRow = 0; inRow < stopsInRow && results.stops < stops; inRow++) {
        const signal = awaitsCheckpoint ? "SIGKILL" : at(SIGNALS, below(SIGNALS.length));
        const hadLeftovers = [...digestsOf(out).keys()].some((name) => LEFTOVER.test(name));
        const stopper = awaitsCheckpoint
          ? afterCheckpoints(checkpoint, 1 + below(MOST_CHECKPOINTS_AWAITED))
          : afterTime(signal, (random() * wholeMs) / (1 + inRow / 2));
        if (await run(inRow === 0 ? [] : resuming(), stopper)) break;
        lastSignal = signal;
        results.stops++;
        if (existsSync(checkpoint)) {
          results.checkpoints++;
          if (signal === "SIGKILL") results.killsAfterCheckpoint++;
        }
        const isTidy = signal !== "SIGKILL" && !hadLeftovers && process.platform !== "win32";
        results.faults.push(...faultsAfterStop(out, whole, isTidy).map((fault) => `after ${signal}: ${fault}`));
      }
      await run(resuming());
      const resumed = digestsOf(out);
      const differing = [...new Set([...whole.keys(), ...resumed.keys()])].filter(
        (name) => whole.get(name) !== resumed.get(name),
      );
      results.faults.push(...differing.map((name) => `after resuming: ${name} differs`));
    }
    return results;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const TAMPA = { station: { site: "tampa" }, orbit: polar(800), links: [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }] };

const CASES: Record<string, KillCase> = {
  "with samples": { scenario: { ...TAMPA, campaign: { passes: 8000 } }, flags: [] },
  "without samples": { scenario: { ...TAMPA, campaign: { passes: 150_000 } }, flags: ["--no-samples"] },
  "a shard": {
    scenario: { ...TAMPA, campaign: { passes: 150_000 }, output: { columns: ["rain_db"] } },
    flags: ["--shard", "1/3"],
  },
  "a short run": { scenario: { ...TAMPA, campaign: { passes: 300 } }, flags: [] },
};

export async function* kills(): AsyncGenerator<Check> {
  for (const [name, killCase] of Object.entries(CASES)) {
    const { stops, checkpoints, faults } = await killAndResume(killCase, STOPS_A_CASE, name);
    yield between(`${name}: stops`, stops, STOPS_A_CASE, Number.POSITIVE_INFINITY);
    yield noted(`${name}: stops that left a checkpoint`, checkpoints, `of ${stops}`);
    yield atMost(`${name}: faults${faults.length > 0 ? ` (${faults.slice(0, 3).join("; ")})` : ""}`, faults.length, 0);
  }
}
