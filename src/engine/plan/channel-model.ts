// From a scenario to the engine's model of the channel.

import seedrandom from "seedrandom";
import { KeyError } from "../../base/errors.js";
import type { Inputs } from "../../input/load-inputs.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import { planAtmosphere } from "../../physics/climate/atmosphere.js";
import type { WeatherOdds } from "../../physics/climate/weather.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import type { Rain } from "../../physics/rain/model.js";
import { RAINLESS_PERCENT } from "../../physics/rain/site-rain.js";
import type { ChannelModel } from "../model.js";
import { planLinks } from "./budget-model.js";

type WeatherKind = ResolvedScenario["campaign"]["weather"];

/** The share of passes that `weighted` makes wet. */
const WEIGHTED_WET_SHARE = 0.75;

export interface PlannedChannel {
  readonly model: ChannelModel;
  /** The scenario's, unless the rain model makes every pass wet. */
  readonly weather: WeatherKind;
  readonly rainFalls: Rain["falls"];
  readonly rainFit: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

export function campaignKey(seed: number | string): [number, number] {
  // seedrandom keeps only 8 bits of each character, so it is given the seed's bytes. It also repeats a short seed,
  // which would make "1" and "11" the same without the final zero.
  const bytes = Array.from(new TextEncoder().encode(String(seed)), (byte) => String.fromCharCode(byte));
  const generator = seedrandom(`${bytes.join("")}\0`);
  return [generator.int32() >>> 0, generator.int32() >>> 0];
}

function wetOdds(
  weather: WeatherKind,
  { wetProbability }: Rain,
): Pick<WeatherOdds, "wetShare" | "wetWeight" | "dryWeight"> {
  if (weather === "weighted" && wetProbability > 0) {
    return {
      wetShare: WEIGHTED_WET_SHARE,
      wetWeight: wetProbability / WEIGHTED_WET_SHARE,
      dryWeight: (1 - wetProbability) / (1 - WEIGHTED_WET_SHARE),
    };
  }
  const wetShare = { weighted: 0, natural: wetProbability, rain: 1, clear: 0 }[weather];
  return { wetShare, wetWeight: 1, dryWeight: 1 };
}

export function planChannel({ scenario, stations }: Inputs, orbit: Orbit, rain: Rain): PlannedChannel {
  const { station, campaign, turbulence } = scenario;
  const { links, warnings: linkWarnings } = planLinks(scenario);
  const { climate } = station;
  const rainDepthKm = climate.rainHeightKm - climate.altitudeM / 1000;
  const weather = rain.falls === "always" ? "rain" : campaign.weather;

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

  const { wetProbability } = rain;
  const model: ChannelModel = {
    key: campaignKey(campaign.seed),
    sampleRateHz: campaign.sampleRateHz,
    orbit,
    weather: {
      wetProbability,
      ...wetOdds(weather, rain),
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
  return { model, weather, rainFalls: rain.falls, rainFit: rain.fit, warnings };
}
