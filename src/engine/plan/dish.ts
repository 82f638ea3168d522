// A budget states its own G/T and EIRP, so the station's dish changes only scintillation. These warnings are for a user
// who may expect more of it.

import { at } from "../../base/numerics/arrays.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Antenna } from "../../physics/itu/p618.js";

const LIGHT_M_GHZ = 0.299792458;

/** How far a G/T may lie from the dish's own. More is allowed below, for a radome, a long feed or the sky's noise. */
const MOST_ABOVE_DB = 3;
const MOST_BELOW_DB = 5;

/** 10 log10 of efficiency × (π D / λ)². */
function dishGainDb({ diameterM, efficiency }: Antenna, frequencyGhz: number): number {
  return 10 * Math.log10(efficiency * ((Math.PI * diameterM * frequencyGhz) / LIGHT_M_GHZ) ** 2);
}

/** Whether the dish is the user's own. Unless it is known to be written, only figures that are not the defaults tell. */
function isOwnDish({ diameterM, efficiency }: Antenna, isDishWritten: boolean): boolean {
  return isDishWritten || diameterM !== 1.2 || efficiency !== 0.65;
}

function mismatchWarning(
  { station: { antenna }, links }: Scenario,
  link: number,
  isDishWritten: boolean,
): string | undefined {
  const { frequencyGhz, budget } = at(links, link);
  // An uplink's G/T is the satellite's.
  if (budget?.direction !== "down" || budget.receiverTemperatureK === undefined) return undefined;
  const { gainOverTemperatureDbPerK: givenDb, receiverTemperatureK } = budget;
  const dishDb = dishGainDb(antenna, frequencyGhz) - 10 * Math.log10(receiverTemperatureK);
  const agrees = givenDb <= dishDb + MOST_ABOVE_DB && givenDb >= dishDb - MOST_BELOW_DB;
  if (agrees || !isOwnDish(antenna, isDishWritten)) return undefined;
  const dish = `a dish of ${antenna.diameterM} m (station.antenna) gives a G/T of ${dishDb.toFixed(1)} dB/K at ${frequencyGhz} GHz and ${receiverTemperatureK} K`;
  const meaning = "The budget uses the G/T as given, and the dish changes only scintillation. Make the two agree.";
  return `links.${link}.budget.gainOverTemperatureDbPerK is ${givenDb}, but ${dish}. ${meaning}`;
}

/** Warns of each downlink whose G/T is far from what the user's dish would give. */
export function dishWarnings(scenario: Scenario, isDishWritten: boolean): string[] {
  return scenario.links.flatMap((_, link) => mismatchWarning(scenario, link, isDishWritten) ?? []);
}

/** Warns of each link of a variant whose dish is not the first variant's, though the station's part of its budget is. */
export function variedDishWarnings(scenario: Scenario, first: Scenario, isDishWritten: boolean): string[] {
  const [own, other] = [scenario.station.antenna, first.station.antenna];
  if (own.diameterM === other.diameterM && own.efficiency === other.efficiency) return [];
  return scenario.links.flatMap(({ budget }, link) => {
    const key = budget?.direction === "up" ? "eirpDbw" : "gainOverTemperatureDbPerK";
    if (!budget || budget[key] !== first.links[link]?.budget?.[key]) return [];
    if (mismatchWarning(scenario, link, isDishWritten)) return [];
    const found = `The dish is not variant 0's, but links.${link}.budget.${key} is the same.`;
    return `${found} The budget uses that figure as given, so the dish changes only scintillation.`;
  });
}
