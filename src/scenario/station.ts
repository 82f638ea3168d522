// From a scenario's station to its whole climate.

import type { Climate } from "../climate/climate.js";
import { SITE_NAMES, siteClimate } from "../climate/sites.js";
import { KeyError } from "../errors.js";
import { climateSchema, type Scenario } from "./schema.js";

type Station = Scenario["station"];

const POSITION_KEYS = ["latitudeDeg", "longitudeDeg", "altitudeM"] as const;

/** In the library, a key may be present and undefined. */
function given<T extends object>(values: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(values ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function merge(station: Station): Climate {
  if (station.site !== undefined) {
    const key = POSITION_KEYS.find((name) => station[name] !== undefined);
    if (key) {
      const remedy = `To move the station and keep the site's weather, set station.climate.${key}.`;
      throw new KeyError(["station", key], `is given as well as station.site, which has its own position. ${remedy}`);
    }
    return { ...siteClimate(station.site), ...given(station.climate) };
  }

  const { latitudeDeg, longitudeDeg, altitudeM } = station;
  const climate = { name: "station", ...given(station.climate), ...given({ latitudeDeg, longitudeDeg, altitudeM }) };
  const missing = Object.keys(climateSchema.shape).filter((key) => !(key in climate));
  if (missing.length === 0) return climate as Climate;
  const choices = `a built-in site (${SITE_NAMES.join(", ")}), or a position and a whole station.climate`;
  throw new KeyError(["station"], `needs ${choices}. Missing: ${missing.join(", ")}.`);
}

/** Sorts a table by percentage. A value that is exceeded more often cannot be larger. */
function ordered<Row extends { percent: number }>(table: string, rows: readonly Row[]): Row[] {
  const sorted = rows.toSorted((a, b) => a.percent - b.percent);
  sorted.forEach((row, i) => {
    const rarer = sorted[i - 1];
    if (!rarer) return;
    const path = ["station", "climate", table];
    if (row.percent === rarer.percent) throw new KeyError(path, `has two rows for ${row.percent} %. Keep one.`);
    for (const key of Object.keys(row).filter((name) => name !== "percent") as (keyof Row & string)[]) {
      if (row[key] <= rarer[key]) continue;
      const found = `${key} is ${rarer[key]} at ${rarer.percent} % and ${row[key]} at ${row.percent} %`;
      const meaning = "percent is the share of the year for which a value is exceeded, not an availability";
      throw new KeyError(path, `${found}, but must fall as the percentage rises: ${meaning}.`);
    }
  });
  return sorted;
}

function checkedRain(climate: Climate): Pick<Climate, "rainRates" | "rainPercent"> {
  const rows = ordered("rainRates", climate.rainRates);
  const rainRates = rows.filter(({ mmPerHour }) => mmPerHour > 0);
  // A row of 0 mm/h says that it rains for no more than that share of the year.
  const rainPercent = Math.min(climate.rainPercent, rows[rainRates.length]?.percent ?? 100);

  const repeat = rainRates.find(({ mmPerHour }, i) => mmPerHour === rainRates[i - 1]?.mmPerHour);
  if (repeat) {
    const problem = `has ${repeat.mmPerHour} mm/h at two percentages. Give more digits, or keep one of the rows.`;
    throw new KeyError(["station", "climate", "rainRates"], problem);
  }
  const commonest = rainRates.at(-1);
  if (commonest && commonest.percent >= rainPercent) {
    const remedy = "Give the share of the year with any rain, which must be larger.";
    throw new KeyError(
      ["station", "climate", "rainPercent"],
      `is ${rainPercent} %, but the table has rain for ${commonest.percent} % of the year. ${remedy}`,
    );
  }
  return { rainRates, rainPercent };
}

export function stationClimate(station: Station): Climate {
  const climate = merge(station);
  return {
    ...climate,
    ...checkedRain(climate),
    cloudLiquid: ordered("cloudLiquid", climate.cloudLiquid),
    waterVapour: ordered("waterVapour", climate.waterVapour),
  };
}
