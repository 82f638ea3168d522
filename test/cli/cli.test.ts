import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { exampleNames } from "../../src/cli/init.js";
import { progressBar, showCampaign } from "../../src/cli/progress.js";
import { createSimulator, loadScenario } from "../../src/index.js";
import { leofade, spawnLeofade } from "../support/command.js";
import { column, largest, runFilesAnd, scratchFolder } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";

const EXAMPLE = resolve("examples/tampa-leo.yaml");
const FEW = ["--set", "campaign.passes=40"];

test("init, run, and run again", SLOW, async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "my.case.yaml"), (await leofade(cwd, "init")).stdout);

  const first = spawnLeofade(cwd, "run", "my.case.yaml", ...FEW);
  expect(first.status).toBe(0);
  expect(first.stdout).toMatch(/^40 passes, [\d,]+ s of link time, 3\.44 passes a day$/m);
  expect(first.stdout).toMatch(/^27\.5 GHz +10 +0\.00 +\d+\.\d\d +\d\.\d\d to \d+\.\d\d +19\d\.\d\d/m);
  expect(first.stdout).toMatch(/^27\.5 GHz +3 +[\d.]+ +[\d.]+ to [\d.]+ /m);
  expect(first.stdout).toContain("more passes are needed");
  expect(first.stderr).toContain(join("runs", "my.case", "report.html"));

  expect(spawnLeofade(cwd, "run", "my.case.yaml")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("--force"),
  });

  const again = await leofade(
    cwd,
    "run",
    "my.case.yaml",
    ...FEW,
    "--force",
    "--json",
    "--quiet",
    "--no-samples",
    "--no-report",
    "--threads",
    "3",
  );
  expect(again).toMatchObject({
    status: 0,
    stderr: "",
    stdout: readFileSync(join(cwd, "runs", "my.case", "summary.json"), "utf8"),
  });
  expect(readdirSync(join(cwd, "runs", "my.case")).sort()).toEqual(runFilesAnd());
});

test("warnings go to standard error, and conditional statistics are labelled", async () => {
  const { stdout, stderr } = await leofade(
    scratchFolder(),
    "run",
    EXAMPLE,
    ...FEW,
    "--set",
    "station.climate.altitudeM=6000",
    "--set",
    "campaign.weather=rain",
    "--no-report",
  );
  expect(stderr).toMatch(/^warning: The station is above the rain height/);
  expect(stdout.match(/wet passes only \(conditional\)/g).length).toBe(3);
  expect(stdout).not.toContain("rising");
});

test.each([
  [["run", EXAMPLE, "--set", "campaign.pases=3"], /campaign\.pases.*Did you mean "passes"/],
  [["run", EXAMPLE, "--set", "station.site=svalbard", "--set", "orbit.inclinationDeg=20"], /never rises/],
  [["run", EXAMPLE, "--threads", "0"], /threads is 0/],
  [["run", EXAMPLE, "--threads", "many"], /whole number/],
  [["run", "absent.yaml"], /absent\.yaml: there is no such file/],
  [["run"], /missing required argument/],
  [["init", "tampa"], /Did you mean "tampa-leo"/],
])("%j exits with 2 and one line, and writes nothing", async (args, message) => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await leofade(cwd, ...args);
  expect({ status, stdout, files: readdirSync(cwd) }).toEqual({ status: 2, stdout: "", files: [] });
  expect(stderr.trim().split("\n")).toEqual([expect.stringMatching(message)]);
});

test("help and the list of sites", async () => {
  expect(await leofade(".", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("leofade init > tampa.yaml"),
  });
  expect((await leofade(".", "run", "--help")).stdout).toContain("--set <key=value>");
  expect((await leofade(".", "sites")).stdout).toMatch(
    /^tampa +USA +28\.00 +-82\.50 +3 +4\.53 +69\.2$.*Source: .*P\.837-7/ms,
  );
});

test.each(exampleNames())("the example %s has a fade", async (name) => {
  const simulator = await createSimulator(await loadScenario(`examples/${name}.yaml`));
  expect(largest([0, 1, 2, 3, 4, 5, 6, 7].flatMap((pass) => column(simulator.pass(pass), "rain_db")))).toBeGreaterThan(
    3,
  );
});

test("the progress bar shows the share done, the rate and the time left", async () => {
  vi.useFakeTimers({ toFake: ["performance", "setTimeout", "clearTimeout", "Date"] });
  let text = "";
  const write = (chunk) => {
    text += chunk;
  };
  const bar = await progressBar({ isTTY: true, columns: 100, write });
  showCampaign(bar, { passesDone: 0, passes: 4000, linkSecondsDone: 0 });
  vi.advanceTimersByTime(2000);
  showCampaign(bar, { passesDone: 1000, passes: 4000, linkSecondsDone: 5e5 });
  vi.advanceTimersByTime(200);
  bar.stop();
  vi.useRealTimers();
  expect(text).toContain("25%  1,000 passes  250,000 link s/s  6 s left");
});
