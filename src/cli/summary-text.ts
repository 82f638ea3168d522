import { at } from "../numerics/arrays.js";
import type { Scenario } from "../scenario/schema.js";
import { MIN_PASSES_AT_LEVEL } from "../statistics/distribution.js";
import type { SummaryPlan } from "../statistics/summarise.js";
import type { Summary } from "../statistics/summary.js";
import { formatCount, formatTable } from "./table.js";

const SHOWN_PERCENTS: readonly number[] = [10, 1, 0.1, 0.01, 0.001];
const TOO_RARE = "-";

const YEAR_BASIS = "of link time in the average year";
const BASIS: Record<Summary["weather"], string> = {
  weighted: YEAR_BASIS,
  natural: YEAR_BASIS,
  rain: "of link time in wet passes only (conditional)",
  clear: "of link time in dry passes only (conditional)",
};

function describeOrbit(orbit: Scenario["orbit"]): string {
  switch (orbit.type) {
    case "circular":
      return `${orbit.altitudeKm} km orbit inclined ${orbit.inclinationDeg}°`;
    case "geostationary":
      return `geostationary at longitude ${orbit.longitudeDeg}°`;
    case "fixed":
      return `fixed path at ${orbit.elevationDeg}°`;
  }
}

function linkRows({ name, exceedance, fadeSlope }: Summary["links"][number]): string[][] {
  const shown = (value: number | null, digits: number): string => value?.toFixed(digits) ?? TOO_RARE;
  return exceedance.flatMap(({ percent, rainDb, attenuationDb, pathLossDb }, i) => {
    if (!SHOWN_PERCENTS.includes(percent)) return [];
    const { risingDbPerS, fallingDbPerS } = at(fadeSlope, i);
    const levels = [rainDb, attenuationDb, pathLossDb].map((db) => shown(db, 2));
    return [[i === 0 ? name : "", String(percent), ...levels, shown(risingDbPerS, 3), shown(fallingDbPerS, 3)]];
  });
}

export function formatSummary(summary: Summary, { scenario, model }: SummaryPlan): string {
  const perDay = summary.passesPerDay === null ? "" : `, ${summary.passesPerDay.toPrecision(3)} passes a day`;
  // Where it cannot rain, no number of passes would fill the slopes' columns.
  const canRain = model.weather.wetShare > 0 && model.rainDepthKm > 0;
  const trim = (row: string[]): string[] => (canRain ? row : row.slice(0, -2));
  const rows = summary.links.flatMap(linkRows).map(trim);
  const heading = [
    ["", "", "rain", "attenuation", "path loss", "rising", "falling"],
    ["link", "%", "dB", "dB", "dB", "dB/s", "dB/s"],
  ];
  const lines = [
    `${scenario.station.climate.name}, ${describeOrbit(scenario.orbit)}, ${scenario.rain.model} rain`,
    `${formatCount(summary.passes)} ${summary.passes === 1 ? "pass" : "passes"}, ${formatCount(summary.linkSeconds)} s of link time${perDay}`,
    "",
    formatTable([...heading.map(trim), ...rows]),
    "",
    `Losses are exceeded for that percentage ${BASIS[summary.weather]}.`,
  ];
  if (canRain) {
    lines.push(
      `Slopes are exceeded by that percentage of rising or falling samples in rain fades over ${scenario.statistics.fadeThresholdDb} dB.`,
    );
  }
  if (rows.some((row) => row.includes(TOO_RARE, 1))) {
    lines.push(
      `"${TOO_RARE}": fewer than ${MIN_PASSES_AT_LEVEL} passes reached that level, so more passes are needed.`,
    );
  }
  return `${lines.join("\n")}\n`;
}
