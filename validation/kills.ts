// Stops the built command at seeded moments, resumes it, and compares the folder with that of an unbroken run.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { at } from "../src/base/numerics/arrays.js";
import type { ScenarioInput } from "../src/index.js";
import { fileHashes } from "../test/support/file-hashes.js";
import { atMost, between, type Check, noted, polar } from "./check.js";

const SIGNALS = ["SIGKILL", "SIGKILL", "SIGKILL", "SIGTERM", "SIGINT"] as const;
const MOST_STOPS_IN_A_ROW = 3;
const STOPS_A_CASE = 20;

export interface KillCase {
  readonly scenario: ScenarioInput;
  readonly flags: readonly string[];
}

export interface KillResults {
  stops: number;
  /** Stops that left a checkpoint to go on from. */
  checkpoints: number;
  readonly faults: string[];
}

const LEFTOVER = /\.partial$|^\.leofade-lock/;

/** A run may be stopped before it has made its folder. */
function digestsOf(folder: string): Map<string, string> {
  return new Map(existsSync(folder) ? Object.entries(fileHashes(folder)) : []);
}

/** A file under its own name must be as the unbroken run wrote it, and a manifest may say complete only if all are there. */
function faultsAfterStop(folder: string, whole: Map<string, string>, isTidy: boolean): string[] {
  const found = digestsOf(folder);
  const mayDiffer = (name: string): boolean =>
    name === "manifest.json" || name.endsWith(".checkpoint") || (!isTidy && LEFTOVER.test(name));
  const faults = [...found].filter(([name, digest]) => !mayDiffer(name) && whole.get(name) !== digest);
  const isComplete = found.get("manifest.json") === whole.get("manifest.json");
  const missing = isComplete ? [...whole.keys()].filter((name) => name !== "report.html" && !found.has(name)) : [];
  return [...faults.map(([name]) => `${name} is not whole`), ...missing.map((name) => `complete, without ${name}`)];
}

export async function killAndResume({ scenario, flags }: KillCase, stops: number, seed: string): Promise<KillResults> {
  const scratch = mkdtempSync(join(tmpdir(), "leofade-kills-"));
  const [file, out] = [join(scratch, "case.json"), join(scratch, "run")];
  const random = seedrandom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  const results: KillResults = { stops: 0, checkpoints: 0, faults: [] };

  /** True if the run reached its end. */
  const run = async (more: readonly string[], stop?: { signal: NodeJS.Signals; afterMs: number }): Promise<boolean> => {
    const args = ["dist/cli/main.js", "run", file, "--out", out, "--quiet", ...flags, ...more];
    const child = spawn(process.execPath, args, { stdio: "ignore" });
    const timer = stop && setTimeout(() => child.kill(stop.signal), stop.afterMs);
    const [status] = await once(child, "exit");
    clearTimeout(timer);
    if (status !== 0 && !(stop && (status === null || status === 130))) results.faults.push(`exit code ${status}`);
    return status === 0;
  };
  const resuming = (): string[] => ["--resume", "--threads", String(1 + below(3))];

  try {
    writeFileSync(file, JSON.stringify(scenario));
    const startMs = performance.now();
    await run([]);
    const wholeMs = performance.now() - startMs;
    const whole = digestsOf(out);
    while (results.stops < stops && results.faults.length === 0) {
      rmSync(out, { recursive: true, force: true });
      for (let inRow = 0; inRow < MOST_STOPS_IN_A_ROW && results.stops < stops; inRow++) {
        const signal = at(SIGNALS, below(SIGNALS.length));
        const hadLeftovers = [...digestsOf(out).keys()].some((name) => LEFTOVER.test(name));
        if (await run(inRow === 0 ? [] : resuming(), { signal, afterMs: (random() * wholeMs) / (1 + inRow / 2) }))
          break;
        results.stops++;
        if (existsSync(join(out, "totals.checkpoint"))) results.checkpoints++;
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
