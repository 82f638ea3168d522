import { column } from "./helpers.js";

/** At Tampa, 800 km and 27.5 GHz, this budget uses most of DVB-S2's modes. */
export const BUDGET = { eirpDbw: 30, gainOverTemperatureDbPerK: 25, symbolRateMbaud: 100, receiverTemperatureK: 250 };

export const linkWith = (budget = {}, link = {}) => ({ frequencyGhz: 27.5, ...link, budget: { ...BUDGET, ...budget } });

/** A pass's columns by name, for one link at one station. */
export function seriesOf(table, link = 0, station = 0) {
  const [links, stations] = [column(table, "link"), table.getChild("station") && column(table, "station")];
  const rows = [];
  for (let row = 0; row < links.length; row++) {
    if (links[row] === link && (stations?.[row] ?? 0) === station) rows.push(row);
  }
  const valuesOf = (name) => {
    const values = table.getChild(name).toArray();
    return rows.map((row) => values[row]);
  };
  return Object.fromEntries(table.schema.fields.map(({ name }) => [name, valuesOf(name)]));
}

export const worstGap = (found, wanted) =>
  found.length === wanted.length ? Math.max(...found.map((value, i) => Math.abs(value - wanted[i]))) : Number.NaN;
