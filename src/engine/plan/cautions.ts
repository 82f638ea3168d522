// Warnings about a valid scenario whose figures may be taken for what they are not. They need only the scenario and its
// facts, so a run that was stored without them gets them too.

import { formatCount } from "../../base/values.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { dishWarnings } from "./dish.js";
import type { OrbitFacts } from "./facts.js";
import { overlapSkewsAverages } from "./overlap.js";

/** Cloud, wind and the coming of rain change within a few hours. */
const LONGEST_STEADY_WEATHER_S = 3 * 3600;
const FEWEST_SAMPLES_IN_PASS = 5;
/** Rounding passes to whole samples is worth a warning if it changes their time by more than this share. */
const MOST_UNREMARKED_ROUNDING = 0.02;

const short = (value: number): string => (value >= 1000 ? formatCount(value) : String(Number(value.toPrecision(3))));

function overlapWarning({ links }: Scenario, orbit: OrbitFacts): string | false {
  if (!overlapSkewsAverages(orbit)) return false;
  const found = `Passes overlap: on average ${short(orbit.meanInView ?? 1)} satellites are in view at once.`;
  const meaning =
    "Margins, outages and availabilities average over all the satellites in view, low ones included. " +
    "The one that would serve, such as the highest, does better.";
  const data = " The summary's gigabytesPerDay adds up all the satellites, as if each had an antenna of its own.";
  return `${found} ${meaning}${links.some(({ budget }) => budget?.acm) ? data : ""}`;
}

function oneWeatherWarning({ orbit }: Scenario, { meanPassS, longestPassS = meanPassS }: OrbitFacts): string | false {
  if (longestPassS < LONGEST_STEADY_WEATHER_S) return false;
  const isCut = orbit.type !== "circular";
  const hours = `${short(longestPassS / 3600)} hours`;
  const found = `A ${isCut ? "run" : "pass"} lasts ${longestPassS > meanPassS ? "up to " : ""}${hours}, and holds one weather throughout:`;
  const meaning =
    "it is wet or dry, with the same cloud, vapour and wind. Percentages of time still hold, " +
    "but its time series is not like real hours, and long fades may be wrong.";
  return `${found} ${meaning}${isCut ? " Lower campaign.runSeconds, and raise the number of passes." : ""}`;
}

function fewSamplesWarning({ campaign }: Scenario, orbit: OrbitFacts): string | false {
  const { passesPerDay, meanPassS, meanSampledPassS = meanPassS } = orbit;
  const { sampleRateHz } = campaign;
  const isRounded = Math.abs(meanSampledPassS / meanPassS - 1) > MOST_UNREMARKED_ROUNDING;
  if (passesPerDay === null) {
    const rounded = `campaign.runSeconds of ${meanPassS} s is rounded to ${short(meanSampledPassS)} s, a whole number of samples.`;
    return isRounded && `${rounded} Raise campaign.sampleRateHz to keep it.`;
  }
  if (!isRounded && meanPassS * sampleRateHz >= FEWEST_SAMPLES_IN_PASS) return false;
  const found = `Passes last ${short(meanPassS)} s on average, which is too short for a sample every ${short(1 / sampleRateHz)} s.`;
  const time = isRounded
    ? ` In whole samples they make ${short(meanSampledPassS / meanPassS)} times the true link time.`
    : "";
  return `${found}${time} Fades, slopes and ACM within a pass are not resolved. Raise campaign.sampleRateHz.`;
}

/** A stored scenario does not tell whether its dish was written. Its manifest keeps the warning that this gave. */
export function cautionsOf(scenario: Scenario, orbit: OrbitFacts, isDishWritten = false): string[] {
  const ofOrbit = [overlapWarning, oneWeatherWarning, fewSamplesWarning].map((warning) => warning(scenario, orbit));
  return [...ofOrbit.filter((warning) => warning !== false), ...dishWarnings(scenario, isDishWritten)];
}
