import { InputError, KeyError } from "../base/errors.js";
import { at } from "../base/numerics/arrays.js";
import { parseWith } from "../input/scenario/parse.js";
import { stationSchema } from "../input/scenario/schema.js";
import { stationClimate } from "../input/scenario/station.js";
import { formatFigure } from "../output/text/labels.js";
import type { Climate } from "../physics/climate/climate.js";
import type { CommandContext } from "./context.js";
import { mapsSource, printWarnings } from "./output.js";
import { formatTable } from "./table.js";

export interface ClimateFlags {
  readonly lat?: number;
  readonly lon?: number;
  readonly altitudeM?: number;
  readonly rainEdition?: number;
  readonly json?: boolean;
}

const FLAGS = new Map([
  ["latitudeDeg", "--lat "],
  ["longitudeDeg", "--lon "],
  ["altitudeM", "--altitude-m "],
  ["rainEdition", "--rain-edition "],
  ["site", "the site "],
]);

function formatClimate(climate: Climate): string {
  const { name, latitudeDeg, longitudeDeg, altitudeM, rainRates, cloudLiquid, waterVapour } = climate;
  const means = [
    ["rain, % of the year", formatFigure(climate.rainPercent)],
    ["rain height, km", climate.rainHeightKm.toFixed(2)],
    ["mean temperature, K", climate.temperatureK.toFixed(1)],
    ["pressure, hPa", climate.pressureHpa.toFixed(1)],
    ["median wet refractivity", climate.wetRefractivity.toFixed(1)],
  ];
  const rain = rainRates.map(({ percent, mmPerHour }) => [String(percent), formatFigure(mmPerHour)]);
  const moisture = waterVapour.map(({ percent, gPerM3, kgPerM2 }, i) => [
    String(percent),
    at(cloudLiquid, i).kgPerM2.toFixed(3),
    gPerM3.toFixed(2),
    kgPerM2.toFixed(2),
  ]);
  return [
    `${name}: latitude ${latitudeDeg}°, longitude ${longitudeDeg}°, altitude ${altitudeM} m`,
    formatTable(means),
    rain.length > 0 ? formatTable([["exceeded for %", "rain mm/h"], ...rain], 0) : "There is next to no rain.",
    formatTable([["exceeded for %", "cloud kg/m²", "vapour g/m³", "vapour kg/m²"], ...moisture], 0),
  ].join("\n\n");
}

export async function printClimate(
  context: CommandContext,
  site: string | undefined,
  flags: ClimateFlags,
): Promise<void> {
  const { lat, lon, altitudeM, rainEdition } = flags;
  const isClear = site === undefined ? lat !== undefined && lon !== undefined : (lat ?? lon ?? altitudeM) === undefined;
  if (!isClear) {
    throw new InputError(
      'Give a site that "leofade sites" lists, or else --lat and --lon, with --altitude-m if you know it.',
    );
  }
  try {
    const station = parseWith(stationSchema, { site, latitudeDeg: lat, longitudeDeg: lon, altitudeM, rainEdition });
    const { climate, warnings } = await stationClimate(station);
    printWarnings(context, warnings);
    const text = flags.json
      ? JSON.stringify(climate, null, 2)
      : `${formatClimate(climate)}\n\n${mapsSource(station.rainEdition)}`;
    context.stdout.write(`${text}\n`);
  } catch (error) {
    throw error instanceof KeyError
      ? new InputError(`${FLAGS.get(String(error.path[0])) ?? ""}${error.problem}`)
      : error;
  }
}
