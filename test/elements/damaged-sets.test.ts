// Sets without checksums, with wrong ones, of odd types, and damaged beside those that are chosen.

import { describe, expect, test } from "vitest";
import { createMemo } from "../../src/base/memo.js";
import { loadInputs } from "../../src/input/load-inputs.js";
import { elementsScenario, foundIn, LOW, POLAR, tleLines, WRITERS, withChecksum } from "../support/elements.js";

const THIRD = { ...LOW, OBJECT_NAME: "TEST-C", NORAD_CAT_ID: 90003, INCLINATION: 71.25 };
const ALL = [LOW, POLAR, THIRD];
const TLE = WRITERS.tle(ALL);
const [LINE_1, LINE_2] = tleLines(POLAR);

const chosen = async (content, orbit) => (await loadInputs(elementsScenario(content, orbit))).satellites;
const withLast = (text, last) => text.replace(/^([12] .{66}).$/gm, `$1${last}`);

describe("checksums", () => {
  test("lines of 68 columns are read, with a warning", async () => {
    expect(await chosen(withLast(TLE, ""))).toMatchObject({
      sets: ALL,
      warnings: [expect.stringMatching(/^sets\.txt, for TEST SAT \(A\) \(901\), .*no checksums/)],
    });
  });

  test.each(["0", "X", "*"])("with %s for each, the file needs orbit.ignoreChecksums", async (last) => {
    await expect(chosen(withLast(TLE, last))).rejects.toThrow(
      /line 2: the checksum is .*orbit\.ignoreChecksums to true/,
    );
    expect(await chosen(withLast(TLE, last), { ignoreChecksums: true })).toMatchObject({ sets: ALL, warnings: [] });
  });

  test("a line without one, beside a line with one, counts as cut short", async () => {
    await expect(chosen(TLE.replace(LINE_2, LINE_2.slice(0, -1)))).rejects.toThrow(
      /line 6: the line has no checksum.*orbit\.ignoreChecksums/,
    );
    expect((await chosen(TLE.replace(LINE_2, LINE_2.slice(0, -1)), { ignoreChecksums: true })).sets).toEqual(ALL);
  });

  test.each([
    ["", {}],
    ["", { ignoreChecksums: true }],
    ["7", { ignoreChecksums: true }],
  ])("with %j for each and %j, a lost or added character changes no element", async (last, options) => {
    const lines = [LINE_1, LINE_2].map((line) => withLast(line, last));
    let refused = 0;
    for (const [i, line] of lines.entries()) {
      for (let at = 2; at < 63; at++) {
        const [head, tail] = [line.slice(0, at), line.slice(at)];
        for (const changed of [head, head + tail.slice(1), `${head}7${tail}`, `${head}O${tail.slice(1)}`]) {
          const found = await foundIn(`TEST-B\n${lines.with(i, changed).join("\n")}`, options).catch(() => undefined);
          if (found) expect(found.sets[0], changed).toEqual({ ...POLAR, MEAN_MOTION: expect.closeTo(14.3, 8) });
          else refused++;
        }
      }
    }
    expect(refused).toBeGreaterThan(400);
  });

  test("a lost zero, which a checksum does not show, gets a warning", async () => {
    expect((await chosen(TLE.replace("110.5000", "11.5000"))).warnings).toEqual([
      expect.stringMatching(/for TEST SAT \(A\) \(901\): one TLE line is a character short/),
    ]);
  });

  test("a comparison's cache tells the two settings apart", async () => {
    const [scenario, memo] = [elementsScenario(withLast(TLE, "0")), createMemo()];
    await loadInputs({ ...scenario, orbit: { ...scenario.orbit, ignoreChecksums: true } }, memo);
    await expect(loadInputs(scenario, memo)).rejects.toThrow(/ignoreChecksums/);
  });
});

const RECORDS = ALL.map((set) => ({ name: set.OBJECT_NAME, tle: tleLines(set) }));
const BAD = [LOW, { ...POLAR, ECCENTRICITY: 7 }, THIRD];

describe.each([
  ["a wrong checksum", TLE.replace("98.6", "98.7"), 6],
  ["a stray digit", TLE.replace(LINE_2, `${LINE_2}7`), 6],
  ["no line 2", TLE.replace(`${LINE_2}\n`, ""), 5],
  ["no line 1", TLE.replace(`${LINE_1}\n`, ""), 5],
  ["a ruined line 1", TLE.replace(LINE_1, "#####"), 6],
  ["a line cut short", TLE.replace(LINE_1, LINE_1.slice(0, 30)), 5],
  ["SGP4-XP", TLE.replace(LINE_1, withChecksum(LINE_1.slice(0, -1).replace(" 0  999", " 4  999"))), 5],
  ["TLEs in JSON", JSON.stringify(RECORDS, null, 1).replace("98.6", "98.7"), 13],
  ["OMM in JSON", WRITERS.json(BAD), 14],
  ["OMM in CSV", WRITERS.csv(BAD), 3],
  ["a row too long", WRITERS.csv(ALL).replace("98.6", "98,6"), 3],
  ["OMM in KVN", WRITERS.kvn(BAD), 19],
  ["OMM in XML", WRITERS.xml(BAD), 20],
])("a damaged set, with %s,", (_, text, line) => {
  const place = new RegExp(`sets\\.txt, line ${line}\\b`);

  test("is a warning if others are chosen", async () => {
    expect(await chosen(text, { satellites: [901, "test-c"] })).toMatchObject({
      sets: [LOW, THIRD],
      warnings: [expect.stringMatching(place)],
    });
  });

  test("is an error if it is chosen", async () => {
    for (const satellites of [undefined, "all", 90002, [901, "test-b"]]) {
      const { message } = await chosen(text, { satellites }).catch((error) => error);
      expect(message).toMatch(/^orbit\.file: /);
      expect(message).toMatch(place);
    }
  });
});

test.each([
  ["another epoch of it", TLE + WRITERS.tle([{ ...LOW, OBJECT_NAME: "OLD NAME" }]).replace("53.05", "53.06")],
  ["a namesake", TLE.replace("TEST-B", LOW.OBJECT_NAME).replace("98.6", "98.7")],
  ["a set with its number in one line", TLE.replace("2 90002", "2 00901")],
  ["a set with no name and no number", WRITERS.json([LOW, { MEAN_MOTION: 15 }])],
  ["its name with no number", WRITERS.json([LOW, { ...LOW, NORAD_CAT_ID: null }])],
  ["a set among other text", `${TLE}See ${LINE_1} ${LINE_2}\n`],
])("damage to %s might be the chosen satellite's, and is an error", async (_, text) => {
  await expect(chosen(text, { satellites: LOW.OBJECT_NAME })).rejects.toThrow(/^orbit\.file: .*line \d/);
});

test("a file cut short in a set that is not chosen is read", async () => {
  for (const text of [
    TLE.slice(0, -20),
    WRITERS.csv(ALL).slice(0, -20),
    WRITERS.kvn([LOW, { ...THIRD, BSTAR: 0.12 }]).trim(),
  ]) {
    expect(await chosen(text, { satellites: 901 })).toMatchObject({
      sets: [LOW],
      warnings: [expect.stringMatching(/not chosen.*cut short/)],
    });
  }
});

test("the remains of a damaged set do not name the next", async () => {
  const text = `${LINE_1}\n${LINE_2.replace(" 14.3", "\n14.3")}\n${tleLines(LOW).join("\n")}`;
  expect((await chosen(text, { satellites: 901 })).sets[0].OBJECT_NAME).toBe("901");
});

test("a satellite that is not found may be in a damaged set", async () => {
  await expect(chosen(TLE.replace("98.6", "98.7"), { satellites: "OTHER" })).rejects.toThrow(
    /"OTHER" is not in sets\.txt\. .*damaged set: .*line 6/,
  );
});

test("many damaged sets get a few warnings", async () => {
  const { warnings } = await chosen(WRITERS.tle([LOW]) + `${LINE_1}\n`.repeat(20), { satellites: 901 });
  expect(warnings).toHaveLength(6);
  expect(warnings[5]).toMatch(/lines 9, 10, 11, 12, 13 and 10 more/);
});

test.each([2, 3])("ephemeris type %d gets a warning, if its set is used", async (type) => {
  const omm = [LOW, POLAR].map((set) => ({ ...set, EPHEMERIS_TYPE: set === POLAR ? type : 0 }));
  const tle = TLE.replace(LINE_1, withChecksum(LINE_1.slice(0, -1).replace(" 0  999", ` ${type}  999`)));
  for (const text of [tle, ...["json", "csv", "kvn", "xml"].map((format) => WRITERS[format](omm))]) {
    expect((await chosen(text)).warnings).toEqual([
      expect.stringContaining(`for TEST-B (90002): the ephemeris type is ${type}`),
    ]);
    expect((await chosen(text, { satellites: 901 })).warnings).toEqual([]);
  }
});

test.each([
  JSON.stringify([
    { name: "GONE", norad: 77, line1: "", line2: "" },
    { name: "GONE-2", line1: LINE_1, line2: LINE_2 },
  ]),
  `name,norad,line1,line2\nGONE,77,,\nGONE-2,90002,${LINE_1},${LINE_2}\n`,
])("a chosen satellite whose record has no TLE is said to have none: %#", async (text) => {
  for (const satellites of ["gone", 77]) {
    await expect(chosen(text, { satellites })).rejects.toThrow(/line \d: the record of .* has no TLE\.$/);
  }
});
