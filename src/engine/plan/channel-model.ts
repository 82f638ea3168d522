// Converts a scenario to the engine's model of the channel.

import seedrandom from "seedrandom";
import type { Warned } from "../../base/errors.js";
import { KeyError } from "../../base/errors.js";
import { planAtmosphere } from "../../physics/climate/atmosphere.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import type { Rain } from "../../physics/rain/model.js";
import { RAINLESS_PERCENT } from "../../physics/rain/site-rain.js";
import type { ChannelModel } from "../model.js";
import { rainDepthKmOf } from "../model.js";
import { planLinks } from "./budget-model.js";
import type { Outline } from "./facts.js";

/** Derives the 64-bit key of a campaign's random streams from its seed. */
export function campaignKey(seed: number | string): [number, number] {
  // seedrandom keeps only 8 bits of each character, so it is given the seed's bytes. It also repeats a short seed,
  // which would make "1" and "11" the same without the final zero.
  const bytes = Array.from(new TextEncoder().encode(String(seed)), (byte) => String.fromCharCode(byte));
  const generator = seedrandom(`${bytes.join("")}\0`);
  return [generator.int32() >>> 0, generator.int32() >>> 0];
}

export function planChannel({ scenario, facts }: Outline, orbit: Orbit, rain: Rain): Warned<{ model: ChannelModel }> {
  const { station, campaign, turbulence } = scenario;
  const { links, warnings: linkWarnings } = planLinks(scenario);
  const { climate } = station;
  const rainDepthKm = rainDepthKmOf(climate);
  const { weather, odds, stations } = facts;

  const warnings = [...rain.warnings, ...linkWarnings];
  if (rain.falls === "never") {
    const rainless = `it rains at this station for ${RAINLESS_PERCENT} % of the year or less`;
    if (weather === "rain")
      throw new KeyError(["campaign", "weather"], `is rain, but ${rainless}. Use weighted or clear.`);
    warnings.push(`The site is rainless: ${rainless}, so every pass is dry.`);
  } else if (rainDepthKm <= 0) {
    warnings.push(`The station is above the rain height of ${climate.rainHeightKm} km, so it sees no rain.`);
  }
  if (rain.falls === "always" && campaign.weather === "clear") {
    warnings.push(
      `With rain.model: ${scenario.rain.model} every pass is wet, and campaign.weather: clear has no effect.`,
    );
  }

  const model: ChannelModel = {
    key: campaignKey(campaign.seed),
    sampleRateHz: campaign.sampleRateHz,
    orbit,
    weather: {
      ...odds,
      wind: scenario.wind,
      varyIntensity: turbulence.varyIntensity,
    },
    atmosphere: planAtmosphere(
      climate,
      scenario.atmosphere ?? {},
      links.map(({ frequencyGhz }) => frequencyGhz),
    ),
    rain: rain.field,
    rainDepthKm,
    turbulence,
    antenna: station.antenna,
    links,
    stations,
  };
  return { model, warnings };
}
