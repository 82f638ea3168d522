import { column } from "./helpers.js";

/** At Tampa, 800 km and 27.5 GHz, it spans most of DVB-S2's modes. */
export const BUDGET = { eirpDbw: 30, gainOverTemperatureDbPerK: 25, symbolRateMbaud: 100, receiverTemperatureK: 250 };

export const linkWith = (budget = {}, link = {}) => ({ frequencyGhz: 27.5, ...link, budget: { ...BUDGET, ...budget } });

/** A pass's columns by name, for one link at one station. */
export function seriesOf(table, link = 0, station = 0) {
  const [links, stations] = [column(table, "link"), table.getChild("station") && column(table, "station")];
  const isWanted = (_, row) => links[row] === link && (stations?.[row] ?? 0) === station;
  return Object.fromEntries(table.schema.fields.map(({ name }) => [name, column(table, name).filter(isWanted)]));
}

export const worstGap = (found, wanted) =>
  found.length === wanted.length ? Math.max(...found.map((value, i) => Math.abs(value - wanted[i]))) : Number.NaN;
