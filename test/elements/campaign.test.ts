import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import pl from "nodejs-polars";
import { describe, expect, test } from "vitest";
import { createSimulator, loadScenario, openRun } from "../../src/index.js";
import { reportAgain } from "../../src/output/report/report-again.js";
import { makePlan } from "../../src/run/make-plan.js";
import { leofade } from "../support/command.js";
import { elementsScenario, LOW, POLAR, tleLines, WRITERS } from "../support/elements.js";
import {
  COMMAND,
  column,
  expectNear,
  fileHashes,
  runFilesAnd,
  scenarioWith,
  scratchFolder,
} from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const planned = async (content, orbit) => {
  const { model, warnings, scenario } = await makePlan(elementsScenario(content, orbit));
  return { sets: model.orbit.sets, warnings, start: scenario.orbit.start };
};
const numbersOf = async (content, satellites) =>
  (await planned(content, { satellites })).sets.map((set) => set.NORAD_CAT_ID);

describe("choosing satellites", () => {
  const sets = [POLAR, LOW, { ...LOW, NORAD_CAT_ID: 799500001, OBJECT_NAME: "test-b" }];

  test.each([
    [undefined, [901, 90002, 799500001]],
    ["all", [901, 90002, 799500001]],
    [
      [799500001, "00901", 901],
      [901, 799500001],
    ],
    [" test  sat (a)", [901]],
    [["Test-B"], [90002, 799500001]],
  ])("by %j gives %j", async (satellites, numbers) => {
    expect(await numbersOf(sets, satellites)).toEqual(numbers);
  });

  test.each([
    ["TEST SAT", /^orbit\.satellites: "TEST SAT" is not in sets\.txt\. Did you mean "TEST SAT \(A\)"/],
    [[901, 5], /^orbit\.satellites\.1: 5 is not in sets\.txt\. .* It holds TEST-B \(90002\), TEST SAT/],
  ])("by %j is refused", async (satellites, message) => {
    await expect(numbersOf(sets, satellites)).rejects.toThrow(message);
  });

  const epochs = ["2026-03-11", "2026-03-01", "2026-03-21"].map((day) => ({
    ...LOW,
    EPOCH: `${day}T00:00:00.000000Z`,
  }));

  test.each([
    [undefined, 2],
    ["2026-02-20", 1],
    ["2026-03-13 06:00", 0],
    [new Date("2026-03-17"), 2],
  ])("of several epochs, a window from %s takes the nearest", async (start, index) => {
    expect(await planned(epochs, { start })).toMatchObject({ sets: [epochs[index]], warnings: [] });
  });

  test("the window starts at the newest epoch of those chosen", async () => {
    const sets = [LOW, { ...POLAR, EPOCH: "2026-03-04T01:02:03.004567" }];
    expect((await planned(sets)).start).toBe("2026-03-04T01:02:03.004Z");
    expect((await planned(sets, { satellites: 901 })).start).toBe("2026-03-01T12:00:00.000Z");
  });

  test.each([
    [{ start: "2026-04-15" }, [/more than 30 days from the epoch of TEST SAT \(A\) \(901\): up to 46 days/]],
    [{ start: "2026-01-15" }, [/more than 30 days/]],
    [{ days: 30 }, []],
  ])("a window of %j warns of %s", async (orbit, patterns) => {
    expect((await planned([LOW], orbit)).warnings).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  });

  test("two orbits under one number, and a name in a code page, get warnings", async () => {
    const twins = [LOW, { ...LOW, MEAN_ANOMALY: 10 }];
    expect((await planned(twins)).warnings).toEqual([expect.stringMatching(/share a catalogue number.*901/)]);
    const named = [LOW, { ...LOW, OBJECT_NAME: "OTHER", EPOCH: "2026-03-02T00:00:00" }];
    expect((await planned(named)).warnings).toEqual([expect.stringMatching(/share a catalogue number.*901/)]);
    expect(await planned(named, { satellites: LOW.OBJECT_NAME })).toMatchObject({ sets: [LOW], warnings: [] });
    expect(await planned(Buffer.from(WRITERS.tle([{ ...LOW, OBJECT_NAME: "ØRSTED" }]), "latin1"))).toMatchObject({
      sets: [{ OBJECT_NAME: "ØRSTED" }],
      warnings: [expect.stringContaining("Windows-1252")],
    });
  });
});

test("large catalogue numbers can be chosen, and reach passes.arrow", async () => {
  const tles = ["A0000", "T0000", "Z9999", "A0001"].map((number) => tleLines(LOW, number).join("\n")).join("\n");
  for (const [content, satellites, numbers] of [
    [tles, [100000, "T0000", 339999], [100000, 270000, 339999]],
    [[LOW, { ...LOW, NORAD_CAT_ID: 799500001 }], [799500001], [799500001]],
  ]) {
    const out = scratchFolder();
    await quickRun(elementsScenario(content, { satellites }, { campaign: { passes: 6 } }), {
      out,
      samples: false,
      report: false,
    });
    expect([...new Set(column(await (await openRun(out)).passes(), "catalog_number"))]).toEqual(numbers);
  }
});

test("a campaign goes round the same passes with new weather", async () => {
  const scenario = elementsScenario([LOW, POLAR], {}, { campaign: { weather: "rain" } });
  const { cyclePasses } = (await makePlan(scenario)).model.orbit;
  const simulator = await createSimulator(scenario);
  const [first, again] = [simulator.pass(1), simulator.pass(1 + 1e6 * cyclePasses)];
  expect(column(again, "range_km")).toEqual(column(first, "range_km"));
  expect(column(again, "attenuation_db")).not.toEqual(column(first, "attenuation_db"));
});

test.each([2000, 1e6])("linkSeconds: %d is met to half a pass", async (linkSeconds) => {
  const campaign = { linkSeconds, weather: "clear" };
  const { summary } = await quickRun(elementsScenario([LOW, POLAR], {}, { campaign }));
  expect(Math.abs(summary.linkSeconds - linkSeconds)).toBeLessThan(310);
});

test("over weeks, a real orbit has the passes and the clear-sky losses of a circular one", async () => {
  const campaign = { passes: 2000, weather: "clear", sampleRateHz: 0.1 };
  const sets = Array.from({ length: 8 }, (_, i) => ({
    ...LOW,
    NORAD_CAT_ID: i,
    MEAN_MOTION: 14.274,
    INCLINATION: 90,
    RA_OF_ASC_NODE: 22 * i,
    MEAN_ANOMALY: 37 * i,
    BSTAR: 0,
  }));
  const real = (await quickRun(elementsScenario(sets, { days: 28 }, { campaign }))).summary;
  const ideal = (await quickRun(scenarioWith({ campaign }))).summary;
  expectNear(real.passesPerDay / 8, ideal.passesPerDay, 0.02);
  expectNear(real.linkSeconds, ideal.linkSeconds, 0.02);
  expect(real.links[0].exceedance[0].pathLossDb).toBeCloseTo(ideal.links[0].exceedance[0].pathLossDb, 0);
});

describe("a run on real satellites", async () => {
  const names = ["<script>alert(1)</script> Ø", "=1+1"];
  const sets = [
    { ...LOW, OBJECT_NAME: names[0] },
    { ...POLAR, OBJECT_NAME: names[1] },
  ];
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "case"));
  writeFileSync(
    join(cwd, "case", "sets.dat"),
    WRITERS.csv([...sets, { ...LOW, NORAD_CAT_ID: 7 }]).replaceAll("T12:00:00.000000Z", " 12:00:00"),
  );
  const orbit = { type: "elements", file: "sets.dat", satellites: [901, "=1+1"], start: "2026-03-02 00:00", days: 2 };
  writeFileSync(join(cwd, "case", "real.json"), JSON.stringify(scenarioWith({ orbit, campaign: { passes: 70 } })));
  const [out, tuning] = [join(cwd, "one"), { partRows: 2048 }];
  const scenario = await loadScenario(join(cwd, "case", "real.json"));
  await quickRun(scenario, { out }, tuning);

  test("has the passes that the command lists, in any time zone, as Polars reads them", async () => {
    const env = { ...process.env, TZ: "Asia/Tokyo" };
    const listed = JSON.parse(
      spawnSync(process.execPath, [COMMAND, "passes", "case/real.json", "--json"], { cwd, env }).stdout,
    );
    const frame = pl.readIPC(readFileSync(join(out, "passes.arrow")));
    expect(String((await (await openRun(out)).passes()).getChild("start_time").type)).toBe(
      "Timestamp<MILLISECOND, UTC>",
    );
    const rows = frame.toRecords().slice(0, listed.length);
    expect(listed.length).toBeGreaterThan(10);
    expect(
      rows.map((row) => [row.pass, row.satellite, row.catalog_number, row.start_time.toJSON(), row.duration_s]),
    ).toEqual(
      listed.map((pass) => [pass.pass, pass.satellite, pass.catalogNumber, pass.startTime, Math.round(pass.durationS)]),
    );
    for (const [i, row] of rows.entries()) expect(row.max_elevation_deg).toBeCloseTo(listed[i].maxElevationDeg, 1);
    expect(new Set(rows.map((row) => row.satellite))).toEqual(new Set(names));
    expect((await leofade(cwd, "passes", "case/real.json")).stdout).toMatch(
      new RegExp(
        `^2 satellites for 2 days from 2026-03-02 00:00:00 UTC, mask 10°: ${listed.length} passes\n\npass +satellite.*\n +0 `,
      ),
    );
  });

  test("is the same on two threads, and from its manifest", SLOW, async () => {
    await quickRun((await openRun(out)).manifest.scenario, { out: join(cwd, "two"), threads: 2 }, tuning);
    expect(fileHashes(join(cwd, "two"))).toEqual(fileHashes(out));
  });

  test("keeps names as text in its report, which needs no file outside the folder", async () => {
    const before = fileHashes(out);
    for (const path of [scenario.orbit.file, join(out, "report.html")]) rmSync(path);
    await reportAgain(out, () => {});
    expect(fileHashes(out)).toEqual(before);
    const text = readFileSync(join(out, "report.html"), "utf8");
    const { document } = parseHTML(text);
    expect(document.querySelector("script")).toBeNull();
    expect(names).toContain(document.querySelector("#example-pass b").textContent);
    expect(text).not.toContain(cwd);

    writeFileSync(join(out, "again.yaml"), document.querySelector("#scenario").textContent);
    expect((await quickRun(await loadScenario(join(out, "again.yaml")), {}, tuning)).summary).toEqual(
      (await openRun(out)).summary,
    );

    writeFileSync(join(out, "elements.json"), WRITERS.json([LOW]));
    await expect(reportAgain(out, () => {})).rejects.toThrow("does not hold the element sets of the run");
  });
});

test("--force replaces a run's elements.json, and never the user's", async () => {
  const [out, options] = [scratchFolder(), { force: true, samples: false, report: false }];
  const [real, ideal] = [
    elementsScenario([LOW], {}, { campaign: { passes: 1 } }),
    scenarioWith({ campaign: { passes: 1 } }),
  ];
  await quickRun(real, { out, ...options });
  await quickRun(ideal, { out, ...options });
  expect(Object.keys(fileHashes(out))).toEqual(runFilesAnd());
  for (const folder of [out, scratchFolder()]) {
    writeFileSync(join(folder, "elements.json"), "mine");
    await expect(quickRun(real, { out: folder, ...options })).rejects.toThrow(
      "holds elements.json, which is not known",
    );
    await quickRun(ideal, { out: folder, ...options });
    expect(readFileSync(join(folder, "elements.json"), "utf8")).toBe("mine");
  }
});

test("the example that init prints runs from any folder", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "mine.yaml"), (await leofade(cwd, "init", "real-satellite")).stdout);
  expect(await leofade(cwd, "passes", "mine.yaml")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("EXAMPLE-EO"),
  });
});

test("passes lists the campaign's own passes of an ideal orbit, at a place with no climate", async () => {
  const cwd = scratchFolder();
  const station = { latitudeDeg: 28, longitudeDeg: -82.5, altitudeM: 3 };
  writeFileSync(join(cwd, "ideal.json"), JSON.stringify(scenarioWith({ station })));
  const listed = JSON.parse(
    (await leofade(cwd, "passes", "ideal.json", "--json", "--set", "campaign.passes=5")).stdout,
  );
  const simulator = await createSimulator(scenarioWith());
  expect(listed.map(({ durationS }) => Math.round(durationS))).toEqual(
    [0, 1, 2, 3, 4].map((pass) => simulator.pass(pass).numRows),
  );
  expect(listed[3].startAzimuthDeg).toBeCloseTo(simulator.pass(3).get(0).azimuth_deg, 2);
});
