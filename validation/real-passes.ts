// Real satellites' passes against a scan at every second, and their samples against direct SGP4.

import { join } from "node:path";
import type { SatRec } from "satellite.js";
import { againstSgp4 } from "../test/reference/against-sgp4.js";
import { recordsIn } from "../test/reference/scan.js";
import { hasReferenceData, REFERENCE_FOLDER, referenceText } from "../test/support/reference-data.js";
import { atMost, type Check } from "./check.js";

type Choice = (records: SatRec[]) => SatRec[];

const evenly =
  (count: number): Choice =>
  (records) =>
    records.filter((_, i) => i % Math.ceil(records.length / count) === 0);
const most =
  (count: number, of: (record: SatRec) => number): Choice =>
  (records) =>
    records.toSorted((a, b) => of(b) - of(a)).slice(0, count);

const CASES: readonly (readonly [
  file: string,
  choice: Choice,
  site: string,
  maskDeg: number,
  start: string,
  days: number,
])[] = [
  ["starlink.tle", evenly(150), "tampa", 10, "2026-05-30", 1],
  ["starlink.tle", evenly(100), "weilheim", 70, "2026-05-30", 2],
  ["starlink.tle", most(40, (record) => Math.abs(record.cc1)), "madrid", 5, "2026-05-26", 12],
  ["oneweb.tle", evenly(100), "svalbard", 5, "2026-05-30", 1],
  ["geo.tle", evenly(100), "fairbanks", 10, "2026-05-30", 1],
  ["geo.tle", most(30, (record) => record.inclo), "singapore", 30, "2026-05-30", 2],
  ["resource.tle", evenly(80), "mcmurdo", 10, "2026-05-30", 1],
  ["resource.json", evenly(80), "singapore", 10, "2026-04-01", 1],
  ["stations.tle", evenly(76), "canberra", 10, "2020-12-15", 1],
  ["stations.json", most(8, (record) => record.cc1), "louvain-la-neuve", 5, "2020-12-15", 30],
];

export async function* realPasses(): AsyncGenerator<Check> {
  if (!hasReferenceData) return console.log(" Skipped: it needs LEOFADE_REFERENCE_DIR.");
  for (const [file, choose, site, minElevationDeg, start, days] of CASES) {
    const chosen = choose([...recordsIn(referenceText(`orbits/${file}`)).values()]);
    const records = new Map(chosen.map((record) => [Number(record.satnum), record]));
    const found = await againstSgp4(
      {
        station: { site, minElevationDeg },
        orbit: {
          type: "elements",
          file: join(REFERENCE_FOLDER, "orbits", file),
          satellites: [...records.keys()],
          start,
          days,
        },
        links: [{ frequencyGhz: 27.5 }],
        campaign: { weather: "clear" },
      },
      records,
    );
    const name = `${file}, ${records.size} at ${site}, ${days} d`;
    yield atMost(`${name}: wrong of ${found.passes} passes`, found.missed + found.invented, 0);
    yield atMost(`${name}: rise or set, s`, found.worstEndS, 1.01);
    yield atMost(`${name}: direction, °`, found.worstAngleDeg, 0.01);
  }
}
