// Writes data/ from the maps in LEOFADE_MAPS: the built-in sites' climates, and the maps' own checksums.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { at } from "../src/base/numerics/arrays.js";
import { MAP_FILES } from "../src/input/maps/catalogue.js";
import { mapClimates } from "../src/input/maps/climates.js";
import { mapsFolder, whyNoMaps } from "../src/input/maps/folder.js";
import type { SiteFigures } from "../src/input/sites.js";
import type { Climate } from "../src/physics/climate/climate.js";

/** Name, country, latitude, longitude and altitude in metres. Each is near a Ka-band station, but is not surveyed. */
const PLACES: readonly (readonly [string, string, number, number, number])[] = [
  ["tampa", "USA", 28, -82.5, 3],
  ["svalbard", "Norway", 78.23, 15.41, 500],
  ["singapore", "Singapore", 1.35, 103.82, 20],
  ["white-sands", "USA", 32.54, -106.61, 1460],
  ["louvain-la-neuve", "Belgium", 50.67, 4.61, 160],
  ["abu-dhabi", "UAE", 24.43, 54.7, 20],
  ["abuja", "Nigeria", 8.99, 7.39, 420],
  ["canberra", "Australia", -35.4, 148.98, 690],
  ["fairbanks", "USA", 64.86, -147.85, 200],
  ["goldstone", "USA", 35.34, -116.87, 970],
  ["guam", "Guam", 13.62, 144.86, 150],
  ["hartebeesthoek", "South Africa", -25.89, 27.71, 1550],
  ["inuvik", "Canada", 68.32, -133.55, 100],
  ["madrid", "Spain", 40.43, -4.25, 790],
  ["malargue", "Argentina", -35.78, -69.4, 1550],
  ["mcmurdo", "Antarctica", -77.84, 166.67, 150],
  ["punta-arenas", "Chile", -52.94, -70.86, 30],
  ["shadnagar", "India", 17.03, 78.18, 630],
  ["tsukuba", "Japan", 36.07, 140.13, 30],
  ["wallops", "USA", 37.93, -75.47, 10],
  ["weilheim", "Germany", 47.88, 11.08, 610],
];

const folder = mapsFolder();
const problem = whyNoMaps(folder);
if (problem) throw new Error(`The ITU-R maps are needed. ${problem}`);

function write(file: string, value: unknown): void {
  // A list of numbers goes on one line.
  const text = JSON.stringify(value, null, 2).replace(/\[[^[\]{}"]+\]/g, (list) => list.replace(/\s+/g, ""));
  writeFileSync(join("data", file), `${text}\n`);
}

const positions = PLACES.map(([, , latitudeDeg, longitudeDeg, altitudeM]) => ({
  latitudeDeg,
  longitudeDeg,
  altitudeM,
}));
const [latest, paper] = [await mapClimates(folder, positions, 7), await mapClimates(folder, positions, 5)];
const rainOf = ({ rainPercent, rainRates }: Climate) => ({
  percent: rainPercent,
  mmPerHour: rainRates.map((row) => row.mmPerHour),
});
const sites = PLACES.map(([name, country], i): SiteFigures => {
  const { rainPercent, rainRates, cloudLiquid, waterVapour, ...place } = at(latest, i);
  return {
    ...place,
    name,
    country,
    rain: { 7: rainOf(at(latest, i)), 5: rainOf(at(paper, i)) },
    cloudKgPerM2: cloudLiquid.map((row) => row.kgPerM2),
    vapourGPerM3: waterVapour.map((row) => row.gPerM3),
    vapourKgPerM2: waterVapour.map((row) => row.kgPerM2),
  };
});
const source =
  "Computed by leofade from the maps of ITU-R P.837-7, P.837-5, P.839-4, P.840-9, P.836-6, P.453 and P.1510-1";
write("sites.json", { source, sites });

write(
  "map-checksums.json",
  MAP_FILES.map(({ name }) => {
    const bytes = readFileSync(join(folder, name));
    return { name, bytes: bytes.length, sha256: createHash("sha256").update(bytes).digest("hex") };
  }),
);
