import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError, loadScenario, openRun } from "../../src/index.js";
import { reportAgain } from "../../src/output/report/report-again.js";
import { linkWith } from "../support/budgets.js";
import { leofade } from "../support/command.js";
import { fileHashes, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

async function expectRefusal(sections, message) {
  const scenario = scenarioWith(sections);
  for (const attempt of [() => createSimulator(scenario), () => loadScenario(scenarioFile(scenario))]) {
    const error = await attempt().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  }
}

test.each([
  [{ eirpDbw: undefined }, /links.0.budget.eirpDbw: is missing/],
  [{ gainOverTemperatureDbPerK: undefined }, /budget.gainOverTemperatureDbPerK: is missing/],
  [{ symbolRateMbaud: undefined }, /budget.symbolRateMbaud: is missing/],
  [{ receiverTemperatureK: undefined }, /budget.receiverTemperatureK: is missing.*direction: up/],
  [{ eirpDbw: 1000 }, /eirpDbw: is 1000.*in watts, write 30\./],
  [{ symbolRateMbaud: 0 }, /symbolRateMbaud: is 0, but/],
  [{ symbolRateMbaud: 45e6 }, /symbolRateMbaud.*in baud, write 45\./],
  [{ receiverTemperatureK: 2 }, /receiverTemperatureK.*noise figure.*170 K/],
  [{ receiverTemperatureK: -50 }, /receiverTemperatureK: is -50/],
  [{ lossesDb: -2 }, /lossesDb.*A loss is positive/],
  [{ direction: "downlink" }, /direction: "downlink" is not known/],
  [{ requiredEsn0Db: "5 dB" }, /requiredEsn0Db.*number alone/],
  [{ eirp: 30 }, /budget.eirp: .*"eirpDbw"/],
  [{ requiredEbn0Db: 3 }, /requiredEbn0Db: .*Eb\/N0 \+ 10 log10/],
  [{ acm: true }, /budget.acm: is true, but must be a group/],
  [{ acm: { marginDb: -1 } }, /acm.marginDb: is -1/],
  [{ acm: { delayS: -1 } }, /acm.delayS: is -1/],
  [{ acm: { table: "dvb-s2x" } }, /acm.table: There is no file .*dvb-s2x.* or dvb-s2, which is built in/],
  [{ acm: { table: [] } }, /acm.table: /],
  [{ acm: { table: [{ bitsPerSymbol: 0, esn0Db: 1 }] } }, /acm.table.0.bitsPerSymbol: is 0/],
  [
    {
      acm: {
        table: [
          { bitsPerSymbol: 1, esn0Db: 1 },
          { modcod: 1, bitsPerSymbol: 2, esn0Db: 7 },
        ],
      },
    },
    /table.1.modcod: is 1, which/,
  ],
])("a budget with %j is refused", (budget, message) => expectRefusal({ links: [linkWith(budget)] }, message));

test.each([
  [[{ eastKm: 40, northKm: 40 }], /diversity.0: eastKm and northKm put it 56.5685 km .* limit is 50 km\.$/],
  [[{ eastKm: 1 }, { northKm: 5000 }], /diversity.1: .*Are they in metres/],
  [[{ latitudeDeg: 28, longitudeDeg: 82.5 }], /diversity.0: latitudeDeg and longitudeDeg put it .*longitude -82.5/],
  [[{ latitudeDeg: -28, longitudeDeg: 97.5 }], /put it 127\d\d/],
  [[{ latitudeDeg: 28 }], /diversity.0.longitudeDeg: is missing/],
  [[{ eastKm: 1, latitudeDeg: 28 }], /diversity.0.latitudeDeg: is given as well as eastKm/],
  [[{ westKm: 5 }], /diversity.0.westKm: .*negative eastKm/],
  [[{ name: "lost" }], /diversity.0: has no place/],
  [Array(9).fill({ eastKm: 1 }), /diversity: has 9 entries/],
])("the stations %j are refused", (diversity, message) => expectRefusal({ diversity }, message));

test("a column of a feature that no link has is refused", async () => {
  await expectRefusal(
    { output: { columns: ["pass", "esn0_db"] } },
    /output.columns.1: esn0_db needs a link with a budget/,
  );
  await expectRefusal(
    { links: [linkWith()], output: { columns: ["modcod"] } },
    /modcod needs a link with a budget.acm/,
  );
});

test("stations need names of their own", async () => {
  const named = (...names) => createSimulator(scenarioWith({ diversity: names.map((name) => ({ name, eastKm: 1 })) }));
  await expect(named("a", "a")).rejects.toThrow(/diversity.1.name: "a" is also another station's/);
  await expect(named("main")).rejects.toThrow(/diversity.0.name: "main" is also/);
});

test("too many rows in a pass are refused, counting the stations", async () => {
  const campaign = { sampleRateHz: 1000, runSeconds: 6000 };
  const scenario = scenarioWith({ orbit: { type: "fixed", elevationDeg: 30 }, campaign, diversity: [{ eastKm: 1 }] });
  await expect(createSimulator(scenario)).rejects.toThrow(/at 2 stations makes 12000000 rows/);
});

test("what has no effect, or cannot be, gets a warning", async () => {
  const table = [{ name: "magic", bitsPerSymbol: 4, esn0Db: 4 }];
  const links = [linkWith({ requiredEsn0Db: 3, acm: { table: " DVB-S2" } }), linkWith({ acm: { table, delayS: 500 } })];
  const { warnings } = await createSimulator(scenarioWith({ links }));
  expect(warnings).toEqual([
    expect.stringMatching(/table of modes, "magic".*Shannon's limit of 11.76 dB/),
    expect.stringMatching(/links.0.budget.requiredEsn0Db has no effect/),
    expect.stringMatching(/links.1.budget.acm.delayS is 500 s.*write 0.5\./),
  ]);
});

describe("a table of modes in a file", () => {
  const ROWS = [
    { modcod: 1, name: "robust", bitsPerSymbol: 0.5, esn0Db: -1.5 },
    { modcod: 2, name: "schnell µ", bitsPerSymbol: 2.25, esn0Db: 9 },
  ];
  const SAVED = "Our modem\r\nName;Es/N0 (dB);Spectral efficiency\r\nrobust;-1,5;0,5\r\nschnell µ;9;2,25\r\n";
  const scenarioOn = (table) => scenarioWith({ links: [linkWith({ acm: { table } })], campaign: { passes: 30 } });

  function project(content) {
    const folder = join(scratchFolder(), "project");
    mkdirSync(folder);
    writeFileSync(join(folder, "modes.csv"), content);
    writeFileSync(join(folder, "case.json"), JSON.stringify(scenarioOn("modes.csv")));
    return { folder, file: join(folder, "case.json"), table: join(folder, "modes.csv") };
  }

  test("is found beside the scenario, gives the run of its rows, and is not needed again", SLOW, async () => {
    const { file, table } = project(Buffer.from(`\ufeff${SAVED}`, "utf16le"));
    const [out, wanted] = [scratchFolder(), scratchFolder()];
    await quickRun(await loadScenario(file), { out, report: false });
    await quickRun(scenarioOn(ROWS), { out: wanted });
    rmSync(table);
    await reportAgain(out, () => {});
    expect(fileHashes(out)).toEqual(fileHashes(wanted));
    expect((await openRun(out)).manifest.scenario.links[0].budget.acm.table).toEqual(ROWS);
  });

  test("must not change before a run is resumed", async () => {
    const { table } = project(SAVED);
    const options = { out: scratchFolder(), report: false, resume: true };
    await quickRun(scenarioOn(table), options);
    writeFileSync(table, SAVED.replace(";9;", ";8;"));
    await expect(quickRun(scenarioOn(table), options)).rejects.toThrow(`its modes are not those in ${table}`);
  });

  test("with an impossible value gets one message, with the key and the file's line", async () => {
    const { folder } = project(SAVED.replace(";9;", ";900;"));
    const { status, stderr } = await leofade(folder, "run", "case.json");
    expect(status).toBe(2);
    expect(stderr).toMatch(/^[^\n]*links.0.budget.acm.table: .*modes.csv, line 4: esn0Db is 900[^\n]*\n$/);
  });
});
