import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, loadScenario } from "../../src/index.js";
import { readRainRates } from "../../src/input/scenario/climate-tables.js";
import { siteClimate } from "../../src/input/sites.js";
import { makePlan } from "../../src/run/make-plan.js";
import { damagedBytes, SAVINGS } from "../support/damage.js";
import { replaceFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";

const folder = scratchFolder();
const file = join(folder, "gauge.csv");

const ROWS = [
  [0.001, 120],
  [0.01, 55.5],
  [0.1, 17.25],
  [1, 2.5],
];
const TABLE = ROWS.map(([percent, mmPerHour]) => ({ percent, mmPerHour }));
const lines = (format, rows = ROWS) => `${rows.map(([percent, rate]) => format(percent, rate)).join("\n")}\n`;
const BODY = lines((p, r) => `${p},${r}`);
const SWAPPED = lines((p, r) => `${r},${p}`);
const CLEAN = `percent, rain rate\n${BODY}`;
const commas = (text) => text.replaceAll(".", ",");

async function read(content) {
  replaceFile(file, content);
  return (await readRainRates(file)).rainRates;
}

test.each([
  ...SAVINGS.map(([name, save]) => [name, save(CLEAN)]),
  ["our own keys", `percent,mmPerHour\n${BODY}`],
  ["capitals", `PERCENT,MM/H\n${BODY}`],
  ["no heading", BODY],
  ["no heading, and the rate first", SWAPPED],
  ["the rate first", `Rain rate exceeded (mm/h),% of time with rain\n${SWAPPED}`],
  ["ITU's headings and units", `p,Rp\n(%),(mm/hr)\n${BODY}`],
  ["rows reversed", lines((p, r) => `${p},${r}`, ROWS.toReversed())],
  ["semicolons and decimal commas", commas(`Prozent;Regenrate\n${lines((p, r) => `${p};${r}`)}`)],
  [
    "a French title in Windows-1252",
    Buffer.from(commas(`Mesures à Liège, 2020;\n\nPluie;Durée\nmm/h;%\n${lines((p, r) => `${r};${p} %`)}`), "latin1"),
  ],
  ["a title with numbers", `Station,12,Year,2020\nLat,28.0,-82.5\n${CLEAN}`],
  ["a title with numbers, and % before its heading", `Station,12,Year,2020\n% time,mm/h\n${BODY}`],
  ["a title and no heading", `Gauge 12 (2019 to 2021)\n${BODY}`],
  ["a title with a quotation mark", `"Old" gauge, 8" funnel\n${CLEAN}`],
  ["Excel's separator line", `sep=;\n${lines((p, r) => `${p};${r};;`)};;;\n`],
  ["comments and a footnote", `# 1, 2\n${CLEAN.replace("0.1,", "# checked\n0.1,")}\nSource: our gauge, 2020\n`],
  ["units in the cells", lines((p, r) => `${r} mm/h,${p}%`)],
  ["quoted decimal commas", lines((p, r) => commas(`"${p}", "${r}"`))],
  ["a heading on two lines", `"Time\n(%)","Rate\n(mm/h)"\n${BODY}`],
  ["tabs", commas(lines((p, r) => `${p}\t${r}`))],
  ["spaces", `  p (%)   R (mm/h)\n${lines((p, r) => `  ${p} %    ${r}`)}`],
  ["spaces and decimal commas", commas(lines((p, r) => `${p} ${r}`))],
  ["spaces under a long heading", `percent of time   rain rate\n${lines((p, r) => `${p}    ${r}`)}`],
  ["spaces under a title of two words", `Rainfall exceedance\n${lines((p, r) => `${p} ${r}`)}`],
  [
    "spaces, on its side",
    `Time (%) ${ROWS.map(([p]) => p).join(" ")}\nRain rate (mm/h) ${ROWS.map(([, r]) => r).join(" ")}`,
  ],
  ["comments after its rows", BODY.replaceAll("\n", " # measured\n")],
  ["a title that names other units", `1-min rates, from a 0.01 inch bucket\npercent,mm/h\n${BODY}`],
  ["a probability that can only be a percentage", `probability,rain_rate_mm_h\n${BODY}`],
  ["a column of decibels", `Percent,Precipitation,Rain fade dB\n${lines((p, r) => `${p},${r},${r / 2}`)}`],
  ["a Markdown table", `| % | mm/h |\n|---|---|\n${lines((p, r) => `| ${p} | ${r} |`)}`],
  ["a semicolon after each row", lines((p, r) => `${p} ${r};`)],
  ["a title with numbers, and headings in a comment", `Station,12,Year,2020\n# percent,mm/h\n${BODY}`],
  ["a space between % and mm/h", `% mm/h\n${BODY}`],
  ["exponents", lines((p, r) => `${p.toExponential(2).toUpperCase()},${r}`)],
  ["other columns", `,site,year,percent,rate,note\n${lines((p, r) => `7,Tampa,2020,${p},${r},good`)}`],
  ["its rows as columns", `% of year,${ROWS.map(([p]) => p)}\nmm/h,${ROWS.map(([, r]) => r)}\n`],
])("a rain table with %s is the same table", async (_, content) => {
  expect(await read(content)).toEqual(TABLE);
});

test.each([
  [
    "availabilities",
    `availability,mm/h\n${lines((p, r) => `${100 - p},${r}`)}`,
    /line 2: has rain for 99\.999 %.*not an availability.*write 0\.001\./,
  ],
  ["availabilities and no heading", lines((p, r) => `${r};${100 - p}`), /not an availability/],
  ["one availability", "percent,mm/h\n99.99,70\n", /line 2: .*write 0\.01/],
  ["a rate that rises", "percent,mm/h\n0.01,5\n0.1,20\n", /line 3: .*must fall as the percentage rises/],
  ["a repeated percentage", `${CLEAN}0.1,16\n`, /line 6: has two rows for 0\.1 %/],
  [
    "a slip in the middle",
    CLEAN.replace("55.5", "55.5.1"),
    /line 3: the rain rate is "55\.5\.1", which is not a number/,
  ],
  ["a slip in its first row", BODY.replace("120", "12O"), /line 1: the rain rate is "12O"/],
  ["a slip in its last row", CLEAN.replace("2.5", "n/a"), /line 5: the rain rate is "n\/a"/],
  ["words in its last row", CLEAN.replace("2.5", "missing"), /line 5: the rain rate is "missing"/],
  ["an empty cell", CLEAN.replace("0.1,", ","), /line 4: the percentage is missing/],
  ["a negative rate", CLEAN.replace("2.5", "−999"), /line 5: mmPerHour is -999/],
  ["commas for both", commas(CLEAN), /line 2: .*divide the columns by semicolons/],
  ["commas for both, and no heading", commas(BODY), /line 1: .*divide the columns by semicolons/],
  [
    "two columns of rates",
    `percent,2019 mm/h,2020 mm/h\n${lines((p, r) => `${p},${r},${r + 1}`)}`,
    /line 2: has 3 numbers/,
  ],
  ["its headings swapped", `rate,percent\n${BODY}`, /line 2: percent is 120/],
  ["two tables", CLEAN + CLEAN, /line 6: a second table/],
  ["inches", `percent,rain rate (in/h)\n${BODY}`, /must be in mm\/h/],
  ["inches in a key", `percent,rain_rate_in_h\n${BODY}`, /must be in mm\/h/],
  ["inches in a comment", `# percent,in/h\n${BODY}`, /must be in mm\/h/],
  ["millimetres a minute", `percent,R (mm/10min)\n${BODY}`, /must be in mm\/h/],
  ["decibels", `percent,Rain attenuation (dB)\n${BODY}`, /must be in mm\/h/],
  ["hours", `Time exceeded (hours per year),mm/h\n${BODY}`, /must be in per cent/],
  ["small probabilities", `R,CCDF\n${lines((p, r) => `${r},${p / 100}`)}`, /must be in per cent/],
  ["a worst month", `Percent of worst month,mm/h\n${BODY}`, /worst month/],
  ["seasons", `percent,annual,summer\n${lines((p, r) => `${p},${r},${r + 1}`)}`, /has 3 numbers/],
  ["a spreadsheet's error first", CLEAN.replace("0.001", "#DIV/0!"), /line 2: the percentage is "#DIV/],
  ["a note in its first row", BODY.replace("0.001", "0.001 (extrapolated)"), /line 1: the percentage/],
  ["a note in its last row", CLEAN.replace("\n1,", "\nabout 1,"), /line 5: the percentage/],
  ["fractions", `fraction of time,mm/h\n${BODY}`, /must be in per cent/],
  ["columns alike", "1,2\n2,1\n", /does not show which column is the percentage/],
  ["a workbook", Buffer.from("PK\x03\x04\0\0"), /save the sheet as CSV/],
  ["only a heading", "percent,mm/h\n", /holds no rows of rain rates\. It begins: "percent,mm\/h"/],
  ["nothing", "", /It is empty/],
  ["a gauge's whole record", "0.5,3\n".repeat(170_000), /too long for a table/],
])("a rain table with %s gets a message", async (_, content, message) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^station\.climate\.rainRates: .*gauge\.csv/);
  expect(error.message).toMatch(message);
});

test.each(["# $&", "#$&", "% $&", "// $&", "/* $& */"])("headings in %j read as plain ones", async (mark) => {
  const spaced = (text) => text.replaceAll(",", " ");
  for (const [headings, body, expected] of [
    ["percent,mm/h", BODY, TABLE],
    ["rate (mm/h), time (%)", "1,2\n2,1\n", [1, 2].map((percent) => ({ percent, mmPerHour: 3 - percent }))],
    ["rate_mm_h percent", "1 2\n2 1\n", [1, 2].map((percent) => ({ percent, mmPerHour: 3 - percent }))],
    ["year,percent,rate", lines((p, r) => `2020,${p},${r}`), TABLE],
    ["percent, attenuation (dB)", BODY, /"db", but the rates must be in mm\/h/],
    ["percent, attenuation (dB)", spaced(BODY), /"db"/],
    ["percent fade_dB", spaced(BODY), /"db"/],
    ["percent attenuation dB", spaced(BODY), /"db"/],
    ["percent,attenuation", BODY, /"attenuation"/],
    ["Prozent;Dämpfung (dB)", BODY.replaceAll(",", ";"), /"db"/],
    ["percent fade_dB", BODY, /"db"/],
    ["time exceeded (%) rain fade (dB)", spaced(BODY), /"db"/],
    ["fade (dB)\tp", SWAPPED.replaceAll(",", "\t"), /"db"/],
    ["percent,rain\n(%),(dB)", BODY, /"db"/],
    ["fraction of time;mm/h", BODY.replaceAll(",", ";"), /must be in per cent/],
    ["minutes per year,mm/h", "500,20\n5000,3\n", /must be in per cent/],
    ["hours per year,mm/h", BODY, /must be in per cent/],
    ["Percent of worst month,mm/h", BODY, /worst month/],
    ["percent of time that the fade was exceeded, fade in dB", BODY, /"db"/],
    ["Percent of time Attenuation (dB)", spaced(BODY), /"db"/],
    ["Time exceeded % Attenuation dB", spaced(BODY), /"db"/],
    ["time (%), rain fade (dB), site", BODY, /"db"/],
    ["Column 1: time (%)\nColumn 2: attenuation (dB)", BODY, /"db"/],
    ["For R0.01 = 42 mm/h\npercent, fade (dB)", BODY, /"db"/],
  ]) {
    for (const text of [headings, headings.replace(/.+/g, mark)]) {
      const outcome = await read(`${text}\n${body}`).catch((error) => error.message);
      expect(outcome, text).toEqual(expected instanceof RegExp ? expect.stringMatching(expected) : expected);
    }
  }
});

test.each(["#", "%", "//"])("prose and old rows after %s do no harm", async (mark) => {
  for (const comment of [
    "Rain rate exceeded, in percent of time",
    "Gauge beside the beacon, whose fades reach 30 dB",
    "Exceedance of rain, not of fades in dB",
    "Rain rate vs percent",
    "Rainfall exceedance",
    "Rain gauge at Tampa, time series",
    "Measured rain rates, exceedance curve",
    "Probability table, Tampa",
    "0.003, 90",
  ]) {
    for (const body of [BODY, BODY.replaceAll(",", " "), CLEAN]) {
      expect(await read(`${mark} ${comment}\n${body}`), comment).toEqual(TABLE);
    }
  }
});

test.each([
  ["Rain rates for Lyon, percent of an average year"],
  ["Rain rate in mm/h, time in %"],
  ["rain rate, probability of exceedance"],
  ["One-minute exceedance, rain rate"],
  ["Exceedance over 8760 hours, rain rate"],
  ["p (%), R (mm/h)\nLink: 30 GHz, margin (dB)"],
  ["Link: 30 GHz, margin (dB)", /speaks of "dB", but is read as rain rates in mm\/h/],
  ["Exceedance, 20 dB margin", /speaks of "dB"/],
  ["Rain attenuation at 30 GHz", /speaks of "attenuation"/],
  ["Fades for R0.01 = 42 mm/h", /speaks of "fades"/],
  ["Rates against the fraction of all time", /speaks of "fraction", but is read as per cent/],
  ["Gauge at Lyon in its worst month", /speaks of "worst month"/],
])("the comment %j leaves the table as its numbers give it", async (comment, ...warnings) => {
  for (const body of [BODY, SWAPPED, BODY.replaceAll(",", " ")]) {
    replaceFile(file, `${comment.replace(/^/gm, "# ")}\n${body}`);
    expect(await readRainRates(file)).toEqual({
      rainRates: TABLE,
      warnings: warnings.map((warning) => expect.stringMatching(warning)),
    });
  }
});

test.each([
  ["# rate_mm_h percent\n0.1 9\n0.5 3\n", 0.1, /Column 1 .* by its numbers, although line 1 suggests otherwise/],
  ["# Rain at Lyon, percent of a year\n1,3\n2,1.5\n", 1.5, /Column 2 .* from line 1/],
  ["# probability, mm/h\n0.0001,55\n0.001,17\n", 0.0001, /speaks of "probability"/],
])("a comment that leaves a doubt gets a warning: %j", async (text, percent, warning) => {
  replaceFile(file, text);
  const { rainRates, warnings } = await readRainRates(file);
  expect([rainRates[0].percent, warnings]).toEqual([percent, [expect.stringMatching(warning)]]);
});

test.each(["% of year,mm/h", "%,mm/h", "% year,mm/h", "% time,mm/h"])(
  "the %% of %j is a heading, and no comment",
  async (heading) => {
    expect(await read(`${heading}\n9,0.1\n`)).toEqual([{ percent: 9, mmPerHour: 0.1 }]);
  },
);

test("whatever its bytes, a rain table gives falling rates or an InputError", SLOW, async () => {
  const check = async (bytes) => {
    const rows = await read(bytes).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    expect(rows?.length).not.toBe(0);
    for (const [i, { percent, mmPerHour }] of (rows ?? []).entries()) {
      expect(
        percent > (rows[i - 1]?.percent ?? 0) && mmPerHour >= 0 && mmPerHour <= (rows[i - 1]?.mmPerHour ?? 2000),
      ).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(fc.oneof(damagedBytes(CLEAN), damagedBytes(SWAPPED)), check), {
    seed: 7,
    numRuns: 1000,
  });
});

test("any table of falling rates gives finite rain cells or an InputError", async () => {
  const logEven = (min, max) => fc.nat(1000).map((n) => Number((min * (max / min) ** (n / 1000)).toPrecision(3)));
  const rows = fc.array(fc.tuple(logEven(1e-6, 80), logEven(0.001, 2000)), { minLength: 1, maxLength: 5 });
  const check = async (pairs, rainPercent, model) => {
    const [percents, rates] = [0, 1].map((i) => pairs.map((pair) => pair[i]).sort((a, b) => a - b));
    const rainRates = percents.map((percent, i) => ({ percent, mmPerHour: rates.at(-1 - i) }));
    const plan = await makePlan(
      scenarioWith({ station: { site: "tampa", climate: { rainRates, rainPercent } }, rain: { model } }),
    ).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (plan)
      expect(JSON.stringify([plan.rainFit, plan.model.rain, plan.model.weather, plan.warnings])).not.toMatch(
        /null|NaN/,
      );
  };
  const property = fc.asyncProperty(rows, fc.constantFrom(3.4, 30, 100), fc.constantFrom("excell", "goldhirsh"), check);
  await fc.assert(property, { seed: 8, numRuns: 80 });
});

test("a scenario finds its table beside itself, and takes the site's share of rain unless the table passes it", async () => {
  const scenarioFile = join(folder, "case.json");
  const load = async (table, climate) => {
    writeFileSync(file, table);
    writeFileSync(
      scenarioFile,
      JSON.stringify(scenarioWith({ station: { site: "tampa", climate: { rainRates: "gauge.csv", ...climate } } })),
    );
    return (await makePlan(await loadScenario(scenarioFile))).scenario.station.climate;
  };
  expect(await load(CLEAN)).toEqual({ ...siteClimate("tampa"), rainRates: TABLE });
  await expect(load(`${CLEAN}5,0.2\n`)).rejects.toThrow(
    /rainPercent: is 3\.41764 %.*Give the share of the year with any rain/,
  );
  expect((await load(`${CLEAN}5,0.2\n`, { rainPercent: 8 })).rainRates).toHaveLength(5);
});

test.each([
  [CLEAN, []],
  [lines((p, r) => `${p / 100},${r}`), [/2\.5 mm\/h at 0\.01 %, where ITU-R's maps have 69\.2/]],
  [
    `percent,measured,model (mm/h)\n${lines((p, r) => `${p},${r + 1},${r}`)}`,
    [/"percent" and "model \(mm\/h\)" are used/],
  ],
])("a table that can be read, but is doubtful, gets a warning: %#", async (table, patterns) => {
  writeFileSync(file, table);
  const { warnings } = await makePlan(scenarioWith({ station: { site: "tampa", climate: { rainRates: file } } }));
  expect(warnings.filter((text) => text.includes("rain table"))).toEqual(
    patterns.map((pattern) => expect.stringMatching(pattern)),
  );
});
