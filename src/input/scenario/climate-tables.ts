// A climate's tables: reading the user's rain rates, and checking that each table is a distribution.

import { KeyError, underKey, type Warned } from "../../base/errors.js";
import type { Climate, RainRate } from "../../physics/climate/climate.js";
import { rainDistribution } from "../../physics/climate/rain-distribution.js";
import { readTextFile } from "../text/text-file.js";
import { rainRatesSchema } from "./schema.js";
import { checkRows, MAX_TABLE_MEGABYTES } from "./table-rows.js";

const UNLIKELY_RATIO = 5;
const RAIN_RATES = ["station", "climate", "rainRates"];
const MEANING = "percent is the share of the year for which a value is exceeded, not an availability";

/** Sorts a table by percentage, and checks that no value rises with the percentage. `refuse` gets the row at fault. */
function ordered<Row extends { percent: number }>(
  rows: readonly Row[],
  refuse: (problem: string, row: Row) => never,
): Row[] {
  const sorted = rows.toSorted((a, b) => a.percent - b.percent);
  sorted.forEach((row, i) => {
    const rarer = sorted[i - 1];
    if (!rarer) return;
    if (row.percent === rarer.percent) refuse(`has two rows for ${row.percent} %. Keep one.`, row);
    for (const key of Object.keys(row).filter((name) => name !== "percent") as (keyof Row & string)[]) {
      if (row[key] <= rarer[key]) continue;
      const found = `${key} is ${rarer[key]} at ${rarer.percent} % and ${row[key]} at ${row.percent} %`;
      refuse(`${found}, but must fall as the percentage rises: ${MEANING}.`, row);
    }
  });
  return sorted;
}

function orderedRain(rows: readonly RainRate[], refuse: (problem: string, row: RainRate) => never): RainRate[] {
  const availability = rows.find(({ percent, mmPerHour }) => percent >= 90 && mmPerHour > 0);
  if (availability && rows.every(({ percent }) => percent >= 50)) {
    const meant = Number((100 - availability.percent).toFixed(8));
    refuse(
      `has rain for ${availability.percent} %, but ${MEANING}. For that availability, write ${meant}.`,
      availability,
    );
  }
  const sorted = ordered(rows, refuse);
  const repeat = sorted.find(({ mmPerHour }, i) => mmPerHour > 0 && mmPerHour === sorted[i - 1]?.mmPerHour);
  if (repeat)
    refuse(`has ${repeat.mmPerHour} mm/h at two percentages. Give more digits, or keep one of the rows.`, repeat);
  return sorted;
}

export function readRainRates(file: string): Promise<Warned<{ rainRates: RainRate[] }>> {
  return underKey(RAIN_RATES, async () => {
    const { parseRainTable } = await import("../tables/rain-table.js");
    const { entries, warnings } = parseRainTable((await readTextFile(file, MAX_TABLE_MEGABYTES)).text, file);
    const { rows, refuse } = checkRows(entries, rainRatesSchema, file);
    return { rainRates: orderedRain(rows, (problem, row) => refuse(problem, rows.indexOf(row))), warnings };
  });
}

/** Warns if the user's rain rates are far from the maps': a sign of fractions for percentages, or inches for mm. */
export function unlikelyRainWarnings(measured: readonly RainRate[], place: Climate): string[] {
  const distance = ({ percent }: RainRate): number => Math.abs(Math.log(percent / 0.01));
  const [row] = measured.filter(({ mmPerHour }) => mmPerHour > 0).toSorted((a, b) => distance(a) - distance(b));
  const usual = row ? rainDistribution(place).mmPerHourAt(row.percent) : 0;
  if (!row || usual === 0 || Math.abs(Math.log(row.mmPerHour / usual)) < Math.log(UNLIKELY_RATIO)) return [];
  const found = `The rain table has ${row.mmPerHour} mm/h at ${row.percent} %, where ITU-R's maps have ${usual.toFixed(1)}`;
  return [`${found}. Check that it is in mm/h and per cent of the year.`];
}

/** Checks a climate's tables, and returns it with them sorted and with any rows of 0 mm/h removed. */
export function checkTables(climate: Climate): Climate {
  const refuser =
    (key: keyof Climate) =>
    (problem: string): never => {
      throw new KeyError(["station", "climate", key], problem);
    };
  const rows = orderedRain(climate.rainRates, refuser("rainRates"));
  const rainRates = rows.filter(({ mmPerHour }) => mmPerHour > 0);
  // A row of 0 mm/h says that it rains for no more than that share of the year.
  const rainPercent = Math.min(climate.rainPercent, rows[rainRates.length]?.percent ?? 100);
  const commonest = rainRates.at(-1);
  if (commonest && commonest.percent >= rainPercent) {
    const remedy = "Give the share of the year with any rain under this key, and make it larger.";
    refuser("rainPercent")(
      `is ${rainPercent} %, but the table has rain for ${commonest.percent} % of the year. ${remedy}`,
    );
  }
  return {
    ...climate,
    rainRates,
    rainPercent,
    cloudLiquid: ordered(climate.cloudLiquid, refuser("cloudLiquid")),
    waterVapour: ordered(climate.waterVapour, refuser("waterVapour")),
  };
}
