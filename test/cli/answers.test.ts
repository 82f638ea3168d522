import { expect, test } from "vitest";
import { formatSummary } from "../../src/cli/summary-text.js";
import { makePlan } from "../../src/run/make-plan.js";
import { scenarioWith } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

async function printed(changes) {
  const scenario = scenarioWith(changes);
  const { summary } = await quickRun(scenario);
  return {
    link: summary.links[0],
    lines: formatSummary(summary, await makePlan(scenario))
      .trimEnd()
      .split("\n"),
  };
}

test("a run names its station and rain, and ends with the margin for 99.9 %, with and without diversity", async () => {
  const rainRates = [
    { percent: 0.01, mmPerHour: 45 },
    { percent: 1, mmPerHour: 3 },
  ];
  const { link, lines } = await printed({
    station: { site: "tampa", climate: { latitudeDeg: -41.18, longitudeDeg: 8.6, altitudeM: 110, rainRates } },
    diversity: [{ eastKm: 10 }],
    campaign: { passes: 1000, sampleRateHz: 0.1, weather: "weighted" },
  });
  expect(lines[1]).toBe("Station at 41.18° S 8.6° E, 110 m; rain exceeds 45.0 mm/h for 0.01 % of the year");
  const [main, best] = [link.exceedance, link.diversity].map((rows) =>
    rows.find(({ percent }) => percent === 0.1).attenuationDb.toPrecision(3),
  );
  const { attenuationDb, diversityAttenuationDb, clearSkyDb, p618Db } = link.margin;
  const [mainClear, bestClear] = [attenuationDb, diversityAttenuationDb].map((db) => (db - clearSkyDb).toPrecision(3));
  expect(lines.at(-3)).toContain(`needs ${main} dB (`);
  expect(lines.at(-3)).toContain(`for 99.9 % at the main station, or ${mainClear} dB over clear sky.`);
  expect(lines.slice(-2)).toEqual([
    `  P.618: ${p618Db.toPrecision(3)} dB over free space.`,
    `  With diversity, the link needs ${best} dB over free space, or ${bestClear} dB over clear sky.`,
  ]);
  for (const line of lines.slice(lines.lastIndexOf(""))) expect(line.length).toBeLessThanOrEqual(110);
});

test("too few passes give no margin", async () => {
  const { lines } = await printed({ campaign: { passes: 2 } });
  expect(lines.at(-2)).toMatch(/more passes are needed before any margin/);
  expect(lines.at(-1)).toMatch(/^ {2}P.618: [\d.]+ dB over free space\.$/);
});
