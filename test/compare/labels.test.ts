import { expect, test } from "vitest";
import { variantLabels, variantTable } from "../../src/output/text/comparison-tables.js";
import { shortenedApart } from "../../src/output/text/shorten.js";
import { linkWith } from "../support/budgets.js";
import { leofade } from "../support/command.js";
import { scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickCompare } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const FOLDER = "/data/projects/gateway-study/weather/radar/composites";
const variantsOf = (list) => list.map((values) => ({ values, summary: { passes: 1, linkSeconds: 1 } }));

test.each([
  [
    "a folder in the middle",
    (part) => `${FOLDER}/${part}/quality-controlled/one-kilometre/frame.asc`,
    ["june", "july"],
  ],
  ["the middle of a long name", (part) => `${"x".repeat(70)}${part}${"y".repeat(70)}.asc`, ["0612", "0613", "1612"]],
  ["the start", (part) => `${part}${FOLDER}${FOLDER}`, ["/mnt", "/srv"]],
  ["an ending that one lacks", (part) => `${FOLDER}${FOLDER}/frame.asc${part}`, ["", ".gz"]],
  ["characters of two code units", (part) => `${"🌧".repeat(70)}${part}${"🌧".repeat(70)}`, ["🌦", "🌩"]],
])("a shortened text keeps what differs: %s", (_, textOf, parts) => {
  const short = shortenedApart(parts.map(textOf), 60);
  expect(new Set(short).size).toBe(parts.length);
  short.forEach((text, i) => {
    expect(text).toContain(parts[i]);
    expect(text.isWellFormed()).toBe(true);
    expect([...text].length).toBeLessThanOrEqual(60);
  });
});

test("an ellipsis stands for whole words, parts no number from its name, and always saves room", () => {
  const texts = [
    "circular, altitudeKm 550, inclinationDeg 53",
    "circular, altitudeKm 550, inclinationDeg 97.6",
    "circular, altitudeKm 1200, inclinationDeg 53",
    "geostationary, longitudeDeg -100.25, a 1",
  ];
  const wordsIn = (text) => text.split(/, |…/).filter(Boolean);
  for (let longest = 5; longest <= 45; longest++) {
    for (const some of [texts, texts.slice(0, 2), texts.slice(2)]) {
      shortenedApart(some, longest).forEach((text, i) => {
        expect(wordsIn(some[i])).toEqual(expect.arrayContaining(wordsIn(text)));
        expect(text === some[i] || text.length < some[i].length).toBe(true);
      });
    }
  }
  expect(shortenedApart(texts.slice(0, 2), 33)).toEqual(
    ["…inclinationDeg 53", "…inclinationDeg 97.6"].map((end) => `circular, ${end}`),
  );
});

test("labels and the list of variants keep each key that differs within a group", () => {
  const budget = (lossesDb, marginDb) => ({
    ...linkWith().budget,
    lossesDb,
    direction: "down",
    acm: { marginDb, delayS: 1 },
  });
  const variants = variantsOf([budget(2, 1), budget(3.5, 4)].map((value) => ({ "links.0.budget": value })));
  expect(variantLabels(variants)[1]).toMatch(/^1: .*lossesDb 3.5.*marginDb 4/);
  expect(variantTable(["links.0.budget"], variants).groups[0].rows[1][1]).toMatch(/lossesDb: 3.5.*marginDb: 4/);
});

test("a grid's labels keep every key's value, and differ where only a group's name does", () => {
  const grid = ["a", "b"].flatMap((name) => [1, 2].map((seed) => ({ file: `${FOLDER}/${name}${FOLDER}`, seed })));
  variantLabels(variantsOf(grid)).forEach((label, i) => {
    expect(label).toMatch(new RegExp(`${"aabb"[i]}/.*, seed ${grid[i].seed}$`));
  });
  const [first, second] = variantLabels(variantsOf([{ key: { a: { km: 1 } } }, { key: { b: { km: 1 } } }]));
  expect(first.slice(1)).not.toBe(second.slice(1));
});

test(
  "a link that is always up differs by exactly zero, and the speed is said to be the simulator's",
  SLOW,
  async () => {
    const rates = [0.1, 0.3, 0.7];
    const scenario = scenarioWith({
      links: [linkWith({ eirpDbw: 110, requiredEsn0Db: -40 }, { frequencyGhz: 8 })],
      campaign: { passes: 100 },
    });
    const { variants } = await quickCompare(scenario, { vary: { "campaign.sampleRateHz": rates } });
    for (const { figures } of variants) {
      const figure = figures.find(({ statistic }) => statistic === "availability_percent");
      expect(figure).toMatchObject({ value: 100, difference: 0, differenceLow: 0, differenceHigh: 0 });
    }
    const args = ["compare", scenarioFile(scenario), "--vary", `campaign.sampleRateHz=${rates}`, "--no-report"];
    const { stdout } = await leofade(scratchFolder(), ...args);
    expect(stdout).toMatch(/availability \(%\) +all +100\n/);
    expect(stdout).toMatch(/leofade's speed\n[\s\S]*The speed is the simulator's, not the link's/);
  },
);
