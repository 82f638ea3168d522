import { expect, test } from "vitest";
import { runTuned } from "../../src/library.js";
import { fileHashes, scenarioWith, scratchFolder } from "../support/helpers.js";
import { TUNING, whole } from "./support.js";

const budget = { eirpDbw: 60, gainOverTemperatureDbPerK: 5, symbolRateMbaud: 10, direction: "up", acm: {} };
const scenario = scenarioWith({
  links: [{ frequencyGhz: 30, budget }],
  diversity: [{ eastKm: 5 }],
  campaign: { passes: 30, sampleRateHz: 0.2 },
});

test("this thread writes the same bytes as the pool", async () => {
  const out = scratchFolder();
  await runTuned(scenario, { out, report: false, threads: 2 }, { partRows: TUNING.partRows });
  expect(Object.keys(fileHashes(out)).length).toBeGreaterThan(20);
  expect(fileHashes(await whole(scenario))).toEqual(fileHashes(out));
});

test("it stops between tasks on a signal, and the run resumes to the same bytes", async () => {
  const [out, controller, done] = [scratchFolder(), new AbortController(), []];
  const onProgress = ({ passesDone }) => {
    done.push(passesDone);
    if (passesDone > 0) controller.abort(new Error("enough"));
  };
  await expect(whole(scenario, { out, onProgress, signal: controller.signal })).rejects.toThrow("enough");
  await whole(scenario, { out, onProgress, resume: true });
  expect(done.slice(0, 3)).toEqual([0, done[1], done[1]]);
  expect(done[1]).toBeLessThan(30);
  expect(fileHashes(out)).toEqual(fileHashes(await whole(scenario)));
});
