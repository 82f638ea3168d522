import { describe, expect, test } from "vitest";
import { killAndResume } from "../../validation/kills.js";
import { scenarioWith } from "../support/helpers.js";

const STOPS = 6;

// About 400 parts of 8 passes, with a checkpoint after every task.
const scenario = scenarioWith({ campaign: { passes: 3000 }, output: { columns: ["pass", "attenuation_db"] } });
const tuning = { partRows: 4096, checkpointIntervalMs: 0 };

describe("a resumed run has the bytes of an unbroken one", () => {
  test.each([
    ["with samples", ["--no-report"]],
    ["without", ["--no-report", "--no-samples"]],
  ])("when killed at seeded moments, %s", async (name, flags) => {
    const results = await killAndResume({ scenario, flags, tuning }, STOPS, name);
    expect(results).toMatchObject({ stops: STOPS, faults: [] });
    expect(results.killsAfterCheckpoint).toBeGreaterThan(0);
    expect(results.resumedAfterKill).toBeGreaterThan(0);
  });
});
