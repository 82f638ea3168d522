import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { NO_MEMO } from "../../src/base/memo.js";
import { readRadarGrids } from "../../src/input/grids/radar-grids.js";
import { gridText, showers } from "../support/grids.js";
import { scratchFolder } from "../support/helpers.js";
import { testWhereAble } from "../support/shared.js";
import { auxText, readGridAmong } from "./support.js";

const GRID = gridText({ columns: 70, rows: 70 }, showers);
const SMALL = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1000\n0 10\n20 30\n";
const AUX = auxText("<Scale>0.1</Scale>");
const FEET = 'LOCAL_CS["L",UNIT["foot",0.3048]]';
const WITH_SIDECARS = { columnKm: expect.closeTo(0.3048, 9), mmPerHour: Float32Array.of(0, 1, 2, 3) };

test.each([
  ["in one piece", gzipSync(GRID)],
  ["in two pieces", Buffer.concat([gzipSync(GRID.slice(0, 30)), gzipSync(GRID.slice(30))])],
  ["in UTF-16", gzipSync(Buffer.from(`\ufeff${GRID}`, "utf16le"))],
])("a grid gzipped %s is the same grid, whatever its name", async (_, bytes) => {
  expect(await readGridAmong({ "g.asc": bytes })).toEqual(await readGridAmong({ "g.asc": GRID }));
});

test("a gzipped grid that is cut short, damaged or too large is refused", async () => {
  const bytes = gzipSync(GRID);
  const flipped = Buffer.from(bytes.map((byte, i) => (i === bytes.length - 6 ? byte ^ 1 : byte)));
  for (const damaged of [bytes.subarray(0, 20), bytes.subarray(0, -100), flipped]) {
    await expect(readGridAmong({ "g.asc.gz": damaged })).rejects.toThrow("is damaged or cut short");
  }
  const tenGigabytes = Buffer.concat(Array(10_000).fill(gzipSync("0 ".repeat(2 ** 19))));
  await expect(readGridAmong({ "g.asc.gz": tenGigabytes })).rejects.toThrow("more text than the limit of 64 MB");
});

test.each([
  ["g.asc.gz", "g.asc.aux.xml", "g.prj"],
  ["g.asc.gz", "g.asc.gz.aux.xml", "g.asc.prj"],
  ["g.asc.gz", "g.asc.aux.xml.gz", "g.prj.gz"],
  ["G.ASC.GZ", "G.ASC.AUX.XML", "G.PRJ"],
  ["G.ASC", "g.asc.aux.xml", "g.prj"],
  ["2019.06.10.txt", "2019.06.10.aux.xml", "2019.06.10.prj"],
])("%s finds %s and %s", async (grid, aux, prj) => {
  const files = Object.entries({ [grid]: SMALL, [aux]: AUX, [prj]: FEET });
  const stored = files.map(([name, text]) => [name, /gz$/i.test(name) ? gzipSync(text) : text]);
  expect(await readGridAmong(Object.fromEntries(stored))).toMatchObject({ ...WITH_SIDECARS, warnings: [] });
});

testWhereAble(
  process.platform !== "linux" && "names ignore letter case",
  "a grid takes no other's sidecars",
  async () => {
    const others = { "G.asc": SMALL, "G.asc.aux.xml": AUX, "G.prj": FEET, "g.tif.aux.xml": AUX, "g2.prj": FEET };
    expect(await readGridAmong({ "g.asc": SMALL, ...others })).toMatchObject({ columnKm: 1, rates: [0, 10, 20, 30] });
  },
);

testWhereAble(process.platform === "win32" && "no symbolic links", "a link to a grid finds its sidecars", async () => {
  const [folder, link] = [scratchFolder(), join(scratchFolder(), "latest.asc")];
  for (const [name, text] of Object.entries({ "g.asc": SMALL, "g.asc.aux.xml": AUX, "g.prj": FEET })) {
    writeFileSync(join(folder, name), text);
  }
  symlinkSync(join(folder, "g.asc"), link);
  expect((await readRadarGrids({ files: [link] }, NO_MEMO)).grids).toMatchObject([WITH_SIDECARS]);
});

const zipOf = (name) => `PK\x03\x04${"\0".repeat(26)}${name}\0\0`;

test.each([
  [zipOf("rain.npy"), /a NumPy \.npz archive\. Write each frame in mm\/h.*numpy\.savetxt/],
  ["\x93NUMPY\x01\0", /a NumPy \.npy array.*numpy\.savetxt/],
  [zipOf("rain.asc"), /a zip archive\. Unpack it, and name the grids/],
  [`${"rain.asc".padEnd(257, "\0")}ustar\0`, /a tar archive\. Unpack/],
  ["BZh91AY&SY\0", /not by gzip\. Unpack/],
  ["II*\0\b\0", /GeoTIFF.*gdal_translate -of AAIGrid/],
  ["MM\0+\0\b", /GeoTIFF/],
  ["CDF\x01\0\0\0\0", /NetCDF.*gdal_translate/],
  ["\x89HDF\r\n\x1a\n\0", /HDF5.*gdal_translate/],
  ["GRIB\0\0\xd1\x02\0\0", /GRIB.*gdal_translate/],
  ["\x89PNG\r\n\x1a\n\0", /colours are not rain rates/],
  ["RY102050100000814BY1620\x03\0\0\0", /is not plain text\. It must be an ESRI ASCII grid/],
])("a binary file, gzipped or not, gets advice that suits a grid: %#", async (start, advice) => {
  const bytes = Buffer.from(start, "latin1");
  await expect(readGridAmong({ rain: bytes })).rejects.toThrow(advice);
  await expect(readGridAmong({ rain: gzipSync(bytes) })).rejects.toThrow(advice);
});

/** The first file's values are wrong, so any other refusal was made before they were read. */
function readMany(count, ...more) {
  const text = `ncols 5000\nnrows 4000\ncellsize 1000\n0 ${"rain ".repeat(3000)}`;
  const [plain, gzipped] = ["g.asc", "g.asc.gz"].map((name) => join(scratchFolder(), name));
  writeFileSync(plain, text);
  writeFileSync(gzipped, gzipSync(text));
  const files = Array.from({ length: count }, (_, i) => (i % 2 ? gzipped : plain));
  return readRadarGrids({ files: [...files, ...more] }, NO_MEMO);
}

test("too many grids, or a missing one, are refused before any values are read", async () => {
  await expect(readMany(10_000)).rejects.toThrow(/^rain\.files: the first \d+ grids hold [\d,]+ values, .* Use fewer/);
  await expect(readMany(2, "nowhere.asc")).rejects.toThrow("rain.files.2: Cannot read nowhere.asc");
  await expect(readMany(2)).rejects.toThrow('"rain" is not a number');
});

test("so are more grids than a container's memory holds", async () => {
  const limit = vi.spyOn(process, "constrainedMemory").mockReturnValue(512 * 2 ** 20);
  onTestFinished(() => limit.mockRestore());
  await expect(readMany(20)).rejects.toThrow(
    "7 grids hold 140,000,000 values, which need 534 MB of memory where there are 512 MB",
  );
});
