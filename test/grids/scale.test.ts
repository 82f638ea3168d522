import { join } from "node:path";
import { expect, test } from "vitest";
import { createMemo } from "../../src/base/memo.js";
import { readRadarGrids } from "../../src/input/grids/radar-grids.js";
import { readRainUnit } from "../../src/input/grids/rate-units.js";
import { writeGrid } from "../support/grids.js";
import { expectNear, scratchFolder } from "../support/helpers.js";
import { auxText, readGridAmong } from "./support.js";

const gridOf = (values, noData = "NODATA_value -1") => `ncols 2\nnrows 2\ncellsize 1000\n${noData}\n${values}\n`;
const TENTHS = gridOf("0 15 -1 122");
const RATES = [0, 1.5, Number.NaN, 12.2].map(Math.fround);
const withAux = (grid, band, keys = {}) => readGridAmong({ "g.asc": grid, "g.asc.aux.xml": auxText(band) }, keys);
const only = (text) => [expect.stringContaining(text)];

test.each([
  ["a scale", TENTHS, "<Scale>0.1</Scale>"],
  ["a scale and its unit", TENTHS, "<UnitType>mm h-1</UnitType><Scale> 1.0E-01 </Scale>"],
  ["hundredths, beyond any rate", gridOf("0 1500 -1 12200"), "<Scale>0.001</Scale>"],
  ["an offset", gridOf("100 115 -1 222"), "<Offset>-10</Offset><Scale>0.1</Scale>"],
  ["signed values", gridOf("-3000 -2985 -1 -2878"), "<Offset>300</Offset><Scale>0.1</Scale>"],
  ["dry cells one step below 0", gridOf("0 16 -1 123"), "<Offset>-0.1</Offset><Scale>0.1</Scale>"],
  ["a mark for missing data", gridOf("0 15 65535 122", ""), "<NoDataValue>6.5535E+04</NoDataValue><Scale>0.1</Scale>"],
  ["only statistics", gridOf("0 1.5 -1 12.2"), '<Metadata><MDI key="STATISTICS_MEAN">4.6</MDI></Metadata>'],
  ["a scale_factor already applied", gridOf("0 1.5 -1 12.2"), '<Metadata><MDI key="scale_factor">0.1</MDI></Metadata>'],
  ["a second band", TENTHS, '<Scale>0.1</Scale></PAMRasterBand><PAMRasterBand band="2"><Scale>5</Scale>'],
])("an .aux.xml with %s gives the rates, and no warning", async (_, grid, band) => {
  expect(await withAux(grid, band)).toMatchObject({ rates: RATES, warnings: [] });
});

test("whole numbers get a warning, until rain.scale says what they are", async () => {
  const read = (keys) => readGridAmong({ "g.asc": TENTHS }, keys);
  const { rates, warnings } = await read({});
  expect(warnings).toEqual([expect.stringMatching(/^g\.asc holds only whole numbers, up to 122\..*rain\.scale/)]);
  expect(await read({ scale: 1 })).toMatchObject({ rates, warnings: [] });
  expect(await read({ scale: 0.1 })).toMatchObject({ rates: RATES, warnings: [] });
  expect((await readGridAmong({ "g.asc": gridOf("0.0 15.0 -1.0 122.0") })).warnings).toEqual(warnings);
  expect((await readGridAmong({ "g.asc": gridOf("0 25 25 -1") })).warnings).toEqual([]);
});

test("the limit on rates holds after scaling, and its refusal names rain.scale", async () => {
  const files = { "g.asc": gridOf("0 150 -1 2410") };
  await expect(readGridAmong(files)).rejects.toThrow(/line 5: 2410 is above any rain rate.*rain\.scale/);
  await expect(readGridAmong(files, { scale: 20 })).rejects.toThrow("150, scaled to 3000, is above");
  expect((await readGridAmong(files, { scale: 0.01 })).rates[3]).toBe(Math.fround(24.1));
});

test("rain.scale and a sidecar's scale are never both applied", async () => {
  const band = "<Offset>-10</Offset><Scale>0.100000001490116</Scale>";
  const same = await withAux(gridOf("100 115 -1 222"), band, { scale: 0.1 });
  expect(same).toEqual(await withAux(gridOf("100 115 -1 222"), band));
  expect(await withAux(gridOf("100 115 -1 222"), "<Offset>-10</Offset><Scale>0.1</Scale>", { scale: 2 })).toMatchObject(
    {
      rates: [0, 30, Number.NaN, 244],
      warnings: only("multiplied by rain.scale, 2, in place of what g.asc.aux.xml gives (times 0.1, less 10)"),
    },
  );
});

test("dry cells stay dry when the advice for five minutes' rain is followed", async () => {
  const [grid, band] = [gridOf("100 115 -1 200"), "<Offset>-10</Offset><Scale>0.1</Scale><UnitType>mm</UnitType>"];
  expect((await withAux(grid, band)).warnings).toEqual(only("or 1.2 if it fell in 5 minutes"));
  expect(await withAux(grid, band, { scale: 1.2 })).toMatchObject({
    rates: [0, 18, Number.NaN, 120],
    warnings: only("A value of 100 still means no rain"),
  });
});

test("values that may have had their offset already are not told to take rain.scale", async () => {
  const { warnings } = await withAux(gridOf("100 100.5 -1 120"), "<Offset>-10</Offset><Scale>0.1</Scale>");
  expect(warnings).toEqual(only("remove the Scale and the Offset"));
});

test("a sidecar's scale on values that are not whole is applied, with a warning", async () => {
  expect(await withAux(gridOf("0 2.5 -1 5"), "<Scale>0.5</Scale>")).toMatchObject({
    rates: [0, 1.25, Number.NaN, 2.5],
    warnings: only("may have been scaled already"),
  });
});

test.each([
  [1, ["mm/h", "mm/hr", "MM/HOUR", "mm h-1", "mm.h-1", "mm h^-1", "mm h⁻¹", "[mm/hr]", "millimeters per hour"]],
  [3600, ["mm/s", "kg m-2 s-1", "kg m**-2 s**-1", "kg/m2/s", "[kg/(m^2 s)]"]],
  [3.6e6, ["m s-1"]],
  [25.4, ["in/h", "inches/hour"]],
  [12, ["mm/5min", "mm / 5 minutes"]],
  [1 / 24, ["mm/day", "mm d-1"]],
])("%d mm/h is one of each of %j", (mmPerHour, names) => {
  for (const name of names) expectNear(readRainUnit(name).mmPerHour, mmPerHour, 1e-12);
});

test.each([
  ["<UnitType>mm/min</UnitType>", 60, "the grid's values times 60. Confirm that with rain.scale: 60."],
  ["<UnitType>mm</UnitType>", 1, "one hour's rain. Give rain.scale: 1 if that is right, or 12 if it fell in 5"],
  ['<Metadata><MDI key="units">kg m-2</MDI></Metadata>', 1, '"kg m-2", which is a depth and not a rate'],
  ["<UnitType>counts</UnitType>", 1, '"counts", which is not known. It is taken for mm/h. Give rain.scale: 1'],
])("%s gets a warning, which its rain.scale ends", async (band, scale, warning) => {
  const [grid, rates] = [gridOf("0 0.5 1 2"), [0, 0.5, 1, 2].map((value) => value * scale)];
  expect(await withAux(grid, band)).toMatchObject({ rates, warnings: only(warning) });
  expect(await withAux(grid, band, { scale })).toMatchObject({ rates, warnings: [] });
});

test("reflectivity is refused, whatever rain.scale is", async () => {
  for (const keys of [{}, { scale: 0.5 }]) {
    await expect(withAux(TENTHS, "<UnitType>dBZ</UnitType>", keys)).rejects.toThrow('"dBZ", which is not a rain rate');
  }
});

test.each([
  ["<PAMDataset>\n<PAMRasterBand><Scale>0.", "line 2: this is not valid XML, or is cut short."],
  ["", "has no <PAMDataset>"],
  [auxText("<Scale>tenth</Scale>"), 'its Scale is "tenth", but must be a number.'],
  [auxText("<Scale>0</Scale>"), "its Scale is 0"],
])("a damaged .aux.xml is refused, unless rain.scale is given: %#", async (aux, problem) => {
  const files = { "g.asc": TENTHS, "g.asc.aux.xml": aux };
  await expect(readGridAmong(files)).rejects.toThrow(problem);
  expect(await readGridAmong(files, { scale: 0.1 })).toMatchObject({ rates: RATES, warnings: only(problem) });
});

test.each([
  [gridOf("65535 15 65535 122"), "peaks at 65535 in several cells"],
  [gridOf("0 15 0 122", "NODATA_value 0"), "has 0 as its mark for missing data"],
])("a doubtful mark for missing data gets a warning: %#", async (grid, warning) => {
  expect((await readGridAmong({ "g.asc": grid }, { scale: 0.01 })).warnings).toEqual(only(warning));
});

test("many grids give one warning of each kind, and a comparison's variants keep their own scales", async () => {
  const folder = scratchFolder();
  const rateAt = (i) => (x, y) => (i === 4 && x === 0 ? -5 : 1 + x + y);
  const files = [0, 1, 2, 3, 4].map((i) => writeGrid(join(folder, `${i}.asc`), { columns: 2, rows: 2 }, rateAt(i)));
  const memo = createMemo();
  expect((await readRadarGrids({ files }, memo)).warnings).toEqual([
    expect.stringMatching(/4\.asc, from line 7, holds negative values.*\?$/),
    expect.stringMatching(/0\.asc holds only whole numbers.* So it is in 4 more grids\.$/),
  ]);
  expect([...(await readRadarGrids({ files, scale: 2 }, memo)).grids[0].mmPerHour]).toEqual([2, 4, 4, 6]);
});
