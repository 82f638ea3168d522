// Maps of our own making, in the files and shapes of ITU-R's.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { MAP_FILES } from "../../src/input/maps/catalogue.js";

function words(...fields) {
  return Buffer.concat(
    fields.map(([bytes, value]) => Buffer.from(new BigUint64Array([BigInt(value)]).buffer, 0, bytes)),
  );
}

/** A zip archive of one file (PKWARE's APPNOTE, 4.3). */
export function zip(name, content) {
  const packed = deflateRawSync(content, { level: 1 });
  const common = words(
    [2, 20],
    [2, 0],
    [2, 8],
    [4, 0],
    [4, crc32(content)],
    [4, packed.length],
    [4, content.length],
    [2, name.length],
    [2, 0],
  );
  const local = Buffer.concat([words([4, 0x04034b50]), common, Buffer.from(name), packed]);
  const central = Buffer.concat([words([4, 0x02014b50], [2, 20]), common, Buffer.alloc(14), Buffer.from(name)]);
  return Buffer.concat([
    local,
    central,
    words([4, 0x06054b50], [4, 0], [2, 1], [2, 1], [4, central.length], [4, local.length], [2, 0]),
  ]);
}

export function npz(rows, columns, values) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(117);
  return zip(
    "arr_0.npy",
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00v\x00${header}\n`, "latin1"), Buffer.from(values.buffer)]),
  );
}

/** The same everywhere, apart from a temperature that rises toward the equator. */
const VALUES = [
  [/mt_month/, 100],
  [/t_month/, 293.15],
  [/_t_annual/, (latitudeDeg) => 300 - Math.abs(latitudeDeg) / 2],
  [/pr6/, 40],
  [/esarain_mt/, 1200],
  [/beta/, 0.5],
  [/esa0height/, 4],
  [/nwet/, 80],
  [/v9_l/, 0.1],
  [/rho/, 10],
  [/vsch/, 2],
  [/v6_v_/, 30],
  [/topo/, 0.2],
];

export function writeMaps(folder) {
  const made = new Map();
  for (const { name, layout } of MAP_FILES) {
    const [kind, value] = VALUES.find(([pattern]) => pattern.test(name));
    const { rows, columns, firstLatitudeDeg, stepDeg } = layout;
    if (!made.has(kind)) {
      const values = new Float64Array(rows * columns);
      for (let row = 0; row < rows; row++) {
        values.fill(
          typeof value === "number" ? value : value(firstLatitudeDeg + row * stepDeg),
          row * columns,
          (row + 1) * columns,
        );
      }
      made.set(kind, npz(rows, columns, values));
    }
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), made.get(kind));
  }
  return folder;
}
