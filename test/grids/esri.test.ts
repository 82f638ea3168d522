import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createSimulator, InputError } from "../../src/index.js";
import { cellSizeOf } from "../../src/input/grids/cell-size.js";
import { parseEsriGrid, readEsriGrid } from "../../src/input/grids/esri.js";
import { gatherWarnings } from "../../src/input/grids/warnings.js";
import { leofade } from "../support/command.js";
import { gridText, showers } from "../support/grids.js";
import { column, expectNear, scenarioWith, scratchFolder } from "../support/helpers.js";
import { REFERENCE_FOLDER } from "../support/reference-data.js";
import { slowReferenceTest } from "../support/shared.js";

const HEADER = ["ncols 3", "nrows 2", "xllcorner 10", "yllcorner 40", "cellsize 0.01", "NODATA_value -1"];
const BODY = ["0 1.5 -1", "12.25 0 3"];
const CLEAN = `${[...HEADER, ...BODY].join("\n")}\n`;

const contentOf = (grid) => ({ rates: [...grid.mmPerHour], columns: grid.columns, ...cellSizeOf(grid) });
const read = (text) => contentOf(parseEsriGrid(text, "g.asc"));

test("a grid is read row by row, with NaN for missing data", () => {
  expect(read(CLEAN)).toMatchObject({ rates: [0, 1.5, Number.NaN, 12.25, 0, 3], columns: 3 });
});

test("letter case, line ends, spacing and the header's order change nothing", async () => {
  const file = join(scratchFolder(), "g.asc");
  const spelling = fc.record({
    header: fc.shuffledSubarray(HEADER, { minLength: HEADER.length }),
    recase: fc.constantFrom("toUpperCase", "toLowerCase", "toString"),
    end: fc.constantFrom("\n", "\r\n", "\r", " \n", "\n\n"),
    gap: fc.constantFrom(" ", "\t", "     "),
    indent: fc.constantFrom("", " "),
    last: fc.boolean(),
  });
  const check = async ({ header, recase, end, gap, indent, last }) => {
    const lines = [...header, ...BODY].map((line) => indent + line[recase]().replaceAll(" ", gap));
    writeFileSync(file, lines.join(end) + (last ? end : ""));
    expect(contentOf(await readEsriGrid(file))).toEqual(read(CLEAN));
  };
  await fc.assert(fc.asyncProperty(spelling, check), { seed: 1 });
});

test.each([
  ["rows wrapped over lines", CLEAN.replace("1.5 -1\n12.25 0 3", "1.5\n-1 12.25\n0\n3")],
  ["all values on one line", CLEAN.replace("-1\n12.25", "-1 12.25")],
  ["decimal commas", CLEAN.replaceAll(".", ",")],
  ["a spreadsheet's commas", CLEAN.replaceAll(" ", ",")],
  ["commas under a plain header", [...HEADER, ...BODY.map((row) => row.replaceAll(" ", ","))].join("\n")],
  ["a spreadsheet's semicolons", CLEAN.replaceAll(" ", ";").replaceAll(".", ",")],
  ["exponents", CLEAN.replace("12.25", "1.225E+01")],
  ["nan for missing data", CLEAN.replaceAll("-1", "nan")],
  [
    "float32's least value for missing data",
    CLEAN.replace("-1", "-3.4028234663852886e+38").replace(" -1\n", " -3.4028235e+38\n"),
  ],
  ["a positive mark for missing data", CLEAN.replaceAll("-1", "65535")],
  ["the default mark for missing data", CLEAN.replace("NODATA_value -1\n", "").replace("-1", "-9999")],
  [
    "an origin at the centre of a cell",
    CLEAN.replace("xllcorner 10", "xllcenter 10.005").replace("yllcorner 40", "yllcenter 40.005"),
  ],
])("%s give the same grid", (_, text) => {
  const grid = parseEsriGrid(text, "g.asc");
  const { columnKm, ...rest } = read(CLEAN);
  expect(contentOf(grid)).toEqual({ ...rest, columnKm: expect.closeTo(columnKm, 12) });
  expect(gatherWarnings([grid.warnings])).toEqual([]);
});

test.each([
  ["-inf", "-inf"],
  ["inf", "inf"],
  ["-Infinity", "-Inf"],
  ["-1.#INF", "-1.#INF00"],
  ["1.#INF", "1.#INF"],
  ["-nan(ind)", "-nan(ind)"],
  ["None", "nan"],
  ["-inf", "-3.4028234663852885981e+38"],
  ["-3.40282e+38", "-3.4028234663852886e+38"],
  ["3.4e+38", "3.40282347E+38"],
  ["9.96921e+36", "9.969209968386869e+36"],
  ["-1.79769313486232e+308", "-1.7976931348623157e+308"],
])("with NODATA_value %s, %s is missing data, even as the first value", (mark, value) => {
  const text = [...HEADER.slice(0, -1), `NODATA_value ${mark}`, `${value} 1.5 0`, `2 ${value} 3`].join("\n");
  const grid = parseEsriGrid(text, "g.asc");
  expect([...grid.mmPerHour]).toEqual([Number.NaN, 1.5, 0, 2, Number.NaN, 3]);
  expect(gatherWarnings([grid.warnings])).toEqual([]);
});

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${CLEAN}`)],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
])("a file in %s gives the same grid", async (_, bytes) => {
  const file = join(scratchFolder(), "g.asc");
  writeFileSync(file, bytes);
  expect(contentOf(await readEsriGrid(file))).toEqual(read(CLEAN));
});

test("negative rates are missing data, with a warning", () => {
  const grid = parseEsriGrid(CLEAN.replace("12.25", "-3"), "g.asc");
  expect(grid.mmPerHour[3]).toBeNaN();
  expect(gatherWarnings([grid.warnings])).toEqual([
    expect.stringMatching(/^g\.asc, from line 8, holds negative values/),
  ]);
});

// The lengths of a degree on WGS-84, from the usual table.
test.each([
  [0, 111.32, 110.574],
  [45, 78.847, 111.132],
  [-60, 55.8, 111.412],
])("a degree at latitude %d is %d km wide and %d km high", (latitudeDeg, wideKm, highKm) => {
  const { columnKm, rowKm } = read(CLEAN.replace("yllcorner 40", `yllcorner ${latitudeDeg - 0.01}`));
  expectNear(100 * columnKm, wideKm, 2e-5);
  expectNear(100 * rowKm, highKm, 2e-5);
});

test("a cellsize from 20 is in metres", () => {
  expect(read(CLEAN.replace("0.01", "20"))).toMatchObject({ columnKm: 0.02, rowKm: 0.02 });
});

const TALL = gridText({ columns: 4, rows: 5 }, () => 7);
const withLine = (number, content) =>
  TALL.split("\n")
    .toSpliced(number - 1, 1, ...content)
    .join("\n");

test.each([
  [withLine(9, ["7 7 7"]), "line 9: this row has 3 values, but ncols is 4."],
  [withLine(8, ["7 7 7 7 7"]), "line 8: this row has 5 values, but ncols is 4."],
  [withLine(8, ["7 7 7 7 7"]).replace(/7 7\n$/, "7\n"), "line 8: this row has 5 values"],
  [TALL.slice(0, -4), "line 11: this row has 2 values, but ncols is 4. Was the file cut short?"],
  [withLine(11, []), "line 10: the file ends after row 4, short of the 5 rows of 4 values"],
  [`${TALL}7 7 7 7\n`, "line 12: there is more here than the 5 rows"],
  [
    TALL.replace("ncols 4\nnrows 5", "ncols 5\nnrows 4"),
    "line 7: this row has 4 values, but ncols is 5. Are ncols and nrows swapped?",
  ],
  [TALL.replace("ncols 4\nnrows 5", "ncols 4000000\nnrows 5000000"), "line 11: the file ends after 20 values"],
  [withLine(10, ["7 rain 7 7"]), 'line 10: "rain" is not a number.'],
  [withLine(10, ["7 9999 7 7"]), "line 10: 9999 is above any rain rate in mm/h. If it marks missing data"],
  [withLine(7, ["inf 7 7 7"]), "line 7: inf is above any rain rate in mm/h. If it marks missing data"],
  [TALL.replace(/^(?=[a-z])/gim, "# "), "line 1: the header is a comment."],
  [withLine(1, []), "line 5: the header ends here, and has no ncols."],
  [withLine(2, ["nrows 2.5"]), "line 2: nrows is 2.5, but must be a whole number"],
  [withLine(3, ["nrows 5"]), "line 3: nrows is given twice."],
  [withLine(5, ["celsize 1000"]), 'line 5: "celsize" is not a key of a grid\'s header. Did you mean "cellsize"?'],
  [withLine(5, ["cellsize 0"]), "line 5: cellsize is 0, but must be above 0."],
  [
    withLine(5, ["cellsize 0.2"]),
    "line 5: a cellsize of 0.2 may be in degrees, kilometres or metres. Give the size of a cell in rain.cellSizeKm.",
  ],
  [withLine(5, ["cellsize 19.9"]), "rain.cellSizeKm"],
  [
    TALL.replace("yllcorner 0\ncellsize 1000", "yllcorner 5400\ncellsize 0.1"),
    "no yllcorner or yllcenter that is a latitude",
  ],
  [TALL.slice(0, TALL.indexOf("7")), "line 6: the file ends with no rain rates."],
  [TALL.replaceAll("7", "-1"), "holds nothing but missing data."],
  ["<html>Not found</html>", "is not an ESRI ASCII grid"],
])("a damaged grid is refused: %#", (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});

test("a file above 64 MB is refused by its size", async () => {
  const file = join(scratchFolder(), "g.asc");
  writeFileSync(file, CLEAN);
  truncateSync(file, 70e6);
  await expect(readEsriGrid(file)).rejects.toThrow(/64 MB/);
});

test("cellSizeKm stands in for the file's own cellsize", async () => {
  const rainDbWith = async (cellsize, rain) => {
    const files = [join(scratchFolder(), "g.asc")];
    writeFileSync(files[0], gridText({ columns: 90, rows: 90, header: `cellsize ${cellsize}` }, showers));
    const simulator = await createSimulator(scenarioWith({ rain: { model: "radar", files, ...rain } }));
    return column(simulator.pass(0), "rain_db");
  };
  const wanted = await rainDbWith(2000, {});
  expect(await rainDbWith(2, { cellSizeKm: 2 })).toEqual(wanted);
  expect(await rainDbWith(1000, { cellSizeKm: 2 })).toEqual(wanted);
  expect(await rainDbWith(1000, {})).not.toEqual(wanted);
});

slowReferenceTest("both measured grids run from the command", async () => {
  const folder = scratchFolder();
  for (const name of ["mrms_tampa_20190610-002400.asc", "radolan_ry_20140810-2050.asc"]) {
    const rain = { model: "radar", files: [join(REFERENCE_FOLDER, "radar", name)] };
    writeFileSync(join(folder, "s.json"), JSON.stringify(scenarioWith({ rain, campaign: { passes: 100 } })));
    const { status, stdout, stderr } = await leofade(folder, "run", "s.json", "--force", "--no-samples", "--quiet");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain("in the rain of the radar grids only (conditional)");
  }
});
