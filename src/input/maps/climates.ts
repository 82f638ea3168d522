// Derives climates from the ITU-R maps. Reading the maps is the main cost, so one reading serves any number of places.

import { join } from "node:path";
import { at } from "../../base/numerics/arrays.js";
import { sixDigits } from "../../base/numerics/rounding.js";
import { bisect } from "../../base/numerics/search.js";
import {
  type Climate,
  MOST_VAPOUR,
  type Place,
  positionName,
  RAIN_PERCENTS,
  type RainEdition,
} from "../../physics/climate/climate.js";
import { standardPressureHpa } from "../../physics/itu/p835.js";
import { monthlyRain, type PercentAbove, yearlyRain } from "../../physics/itu/p837.js";
import { rainHeightKm } from "../../physics/itu/p839.js";
import { MAPS, type MapFile, MOISTURE_PERCENTS } from "./catalogue.js";
import { damagedMap, withMap } from "./folder.js";
import { bicubic, bilinear, type Coordinates, type Corner, type Grid } from "./grid.js";

/** A place whose altitude is optional. The default is the ground's height, from a map with a point every 0.5°. */
export type Position = Coordinates & Partial<Place>;

/** Reads one map at every place. */
type Reader = (file: MapFile, read?: (grid: Grid, place: Place) => number) => Promise<number[]>;

function reader(folder: string, places: readonly Place[]): Reader {
  return (file, read = bilinear) =>
    withMap(folder, file, (grid) => {
      const values = places.map((place) => read(grid, place));
      if (values.every(Number.isFinite)) return values;
      throw damagedMap(join(folder, file.name), "it has no value at the station");
    });
}

async function readRain(read: Reader, edition: RainEdition): Promise<PercentAbove[]> {
  const each = (files: readonly MapFile[]): Promise<number[][]> => Promise.all(files.map((file) => read(file)));
  if (edition === 5) {
    const maps = await each([MAPS.rainySixHoursPercent, MAPS.yearlyRainfallMm, MAPS.convectiveShare]);
    return at(maps, 0).map((percent, i) => yearlyRain(percent, at(at(maps, 1), i), at(at(maps, 2), i)));
  }
  const [rainfalls, temperatures] = [await each(MAPS.monthlyRainfallMm), await each(MAPS.monthlyTemperatureK)];
  return at(rainfalls, 0).map((_, i) =>
    monthlyRain(
      rainfalls.map((mm, month) => ({ rainfallMm: at(mm, i), temperatureK: at(at(temperatures, month), i) })),
    ),
  );
}

/**
 * Water vapour density and columnar content at one of MOISTURE_PERCENTS. As in P.836-6, annex 1, the four grid points
 * are each scaled from their ground height to the station's, and then interpolated.
 */
async function readVapour(folder: string, read: Reader, ground: Grid, level: number): Promise<[number[], number[]]> {
  const scaleHeights = await withMap(folder, at(MAPS.vapourScaleHeightKm, level), (grid) => grid.values);
  const atHeight = (grid: Grid, place: Place): number =>
    bilinear(grid, place, (corner: Corner) =>
      Math.exp((bicubic(ground, corner) - place.altitudeM / 1000) / at(scaleHeights, corner.index)),
    );
  return Promise.all([read(at(MAPS.vapourGPerM3, level), atHeight), read(at(MAPS.vapourKgPerM2, level), atHeight)]);
}

function rainTable(percentAbove: PercentAbove): Pick<Climate, "rainPercent" | "rainRates"> {
  const rainPercent = sixDigits(percentAbove(0));
  const rateAt = (percent: number): number =>
    Math.exp(bisect((lnRate) => percent - percentAbove(Math.exp(lnRate)), -20, 10, 44));
  const percents = RAIN_PERCENTS.filter((percent) => percent < rainPercent);
  return { rainPercent, rainRates: percents.map((percent) => ({ percent, mmPerHour: sixDigits(rateAt(percent)) })) };
}

/** Caps each row at the one before: far below a grid point's ground, P.836's scaling can make dry days the wetter. */
function vapourTable(levels: readonly (readonly [number, number])[]): Climate["waterVapour"] {
  let last: { gPerM3: number; kgPerM2: number } = MOST_VAPOUR;
  return levels.map(([gPerM3, kgPerM2], level) => {
    last = { gPerM3: Math.min(sixDigits(gPerM3), last.gPerM3), kgPerM2: Math.min(sixDigits(kgPerM2), last.kgPerM2) };
    return { percent: at(MOISTURE_PERCENTS, level), ...last };
  });
}

/** The ground's height, clamped at sea level because bicubic interpolation undershoots off a steep coast. */
const groundM = (ground: Grid, place: Coordinates): number => Math.max(Math.round(1000 * bicubic(ground, place)), 0);

export function groundAltitudeM(folder: string, place: Coordinates): Promise<number> {
  return withMap(folder, MAPS.groundHeightKm, (ground) => groundM(ground, place));
}

/** The climate of each position, from the maps in `folder`. */
export async function mapClimates(
  folder: string,
  given: readonly Position[],
  edition: RainEdition,
): Promise<Climate[]> {
  const ground = await withMap(folder, MAPS.groundHeightKm, (grid) => grid);
  const places = given.map(({ latitudeDeg, longitudeDeg, altitudeM }) => {
    const place = { latitudeDeg, longitudeDeg };
    return { ...place, altitudeM: altitudeM ?? groundM(ground, place) };
  });
  const read = reader(folder, places);
  const [rain, zeroIsothermKm, temperatureK, wetRefractivity, cloud, vapour] = await Promise.all([
    readRain(read, edition),
    read(MAPS.zeroIsothermKm),
    read(MAPS.temperatureK),
    read(MAPS.wetRefractivity),
    Promise.all(MAPS.cloudKgPerM2.map((file) => read(file))),
    Promise.all(MOISTURE_PERCENTS.map((_, level) => readVapour(folder, read, ground, level))),
  ]);
  return places.map((place, i) => ({
    name: positionName(place),
    ...place,
    rainHeightKm: sixDigits(rainHeightKm(at(zeroIsothermKm, i))),
    temperatureK: sixDigits(at(temperatureK, i)),
    pressureHpa: sixDigits(standardPressureHpa(place.altitudeM / 1000)),
    wetRefractivity: sixDigits(at(wetRefractivity, i)),
    ...rainTable(at(rain, i)),
    cloudLiquid: MOISTURE_PERCENTS.map((percent, level) => ({ percent, kgPerM2: sixDigits(at(at(cloud, level), i)) })),
    waterVapour: vapourTable(vapour.map(([densities, columns]) => [at(densities, i), at(columns, i)])),
  }));
}
