// The results of planning that the statistics and the report need. A run stores these facts in its manifest, so that
// its shards can be merged and its results read without the input files. The field names are part of the stored format.

import { type Memo, NO_MEMO } from "../../base/memo.js";
import { at } from "../../base/numerics/arrays.js";
import type { Inputs } from "../../input/load-inputs.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import type { Offset } from "../../physics/climate/climate.js";
import type { WeatherOdds } from "../../physics/climate/weather.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import type { PassOutlook } from "../../physics/orbit/track.js";
import { holdsRain } from "../../physics/rain/field.js";
import type { Rain } from "../../physics/rain/model.js";
import type { Kernels } from "../kernels.js";
import { addLink } from "../load-model.js";
import type { BudgetModel } from "../model.js";
import { rainDepthKmOf } from "../model.js";
import { planLinks } from "./budget-model.js";
import type { Cut } from "./parts.js";
import { meanInView, meanSampledPassS } from "./pass-time.js";
import { planYardsticks, roughElevations, type Yardsticks } from "./yardsticks.js";

export type WeatherKind = "weighted" | "natural" | "rain" | "clear";

export interface Facts {
  /** The scenario's `campaign.weather`, unless the rain model makes every pass wet. */
  readonly weather: WeatherKind;
  readonly odds: WetOdds;
  readonly rain: {
    readonly falls: Rain["falls"];
    /** Whether any pass can meet rain. */
    readonly canFade: boolean;
    /** Whether passes meet rain by chance, and not because the user placed it. */
    readonly isRandom: boolean;
  };
  readonly orbit: OrbitFacts;
  /** Each station's offset from the main station, which comes first. */
  readonly stations: readonly Offset[];
  /** The borders of the bands of elevation, from the mask to 90°. */
  readonly bandEdgesDeg: readonly number[];
  /** A manifest up to version 1.0 lacks the yardsticks. */
  readonly links: readonly (Partial<Yardsticks> & {
    /** The free-space loss at the orbit's nearest range. */
    readonly leastPathLossDb: number;
    readonly budget?: BudgetModel;
  })[];
}

export interface OrbitFacts extends Pick<PassOutlook, "passesPerDay" | "meanPassS" | "cyclePasses"> {
  /** Only for real satellites. `startMs` is the start of their window. */
  readonly satellites?: { readonly count: number; readonly firstName: string; readonly startMs: number };
  /** This and the fields below are absent from a manifest up to version 1.0. */
  readonly longestPassS?: number;
  /** `meanPassS`, after each pass is rounded to whole samples. */
  readonly meanSampledPassS?: number;
  /** The mean number of satellites above the mask, while there is any. It is 1 unless passes overlap. */
  readonly meanInView?: number;
}

/** What the statistics need to know of a campaign. A `Plan` is an outline, and one can be read from a manifest. */
export interface Outline extends Cut {
  readonly scenario: ResolvedScenario;
  readonly facts: Facts;
}

/** The few properties of the rain that `planFacts` needs. They can be known without the rain field itself. */
export interface RainOutlook extends Pick<Rain, "falls" | "wetProbability"> {
  readonly holdsRain: boolean;
  /** Whether the field is drawn anew for each pass. */
  readonly isRandom: boolean;
}

type WetOdds = Pick<WeatherOdds, "wetProbability" | "wetShare" | "wetWeight" | "dryWeight">;

/** The share of passes that `weighted` makes wet. */
const WEIGHTED_WET_SHARE = 0.75;

/** Bands are narrow at low elevations, where the path's length changes fast. */
const BAND_BORDERS_DEG: readonly number[] = [10, 15, 20, 30, 45, 60];

function wetOdds(weather: WeatherKind, wetProbability: number): WetOdds {
  if (weather === "weighted" && wetProbability > 0) {
    return {
      wetProbability,
      wetShare: WEIGHTED_WET_SHARE,
      wetWeight: wetProbability / WEIGHTED_WET_SHARE,
      dryWeight: (1 - wetProbability) / (1 - WEIGHTED_WET_SHARE),
    };
  }
  const wetShare = { weighted: 0, natural: wetProbability, rain: 1, clear: 0 }[weather];
  return { wetProbability, wetShare, wetWeight: 1, dryWeight: 1 };
}

export function rainOutlookOf({ falls, wetProbability, field }: Rain): RainOutlook {
  const isRandom = field.kind !== "cells" || field.classes.length > 0;
  return { falls, wetProbability, holdsRain: holdsRain(field), isRandom };
}

export function orbitFactsOf(orbit: Orbit): OrbitFacts {
  const { passesPerDay, meanPassS, cyclePasses } = orbit;
  if (orbit.kind !== "elements") return { passesPerDay, meanPassS };
  const { sets, viewpoint } = orbit;
  const satellites = { count: sets.length, firstName: at(sets, 0).OBJECT_NAME, startMs: viewpoint.startMs };
  return { passesPerDay, meanPassS, cyclePasses, satellites };
}

/** Holds all that an orbit's passes depend on, for a memo. */
export function orbitKeyOf({ orbit, station, campaign }: ResolvedScenario): unknown[] {
  const { latitudeDeg, longitudeDeg, altitudeM } = station.climate;
  return [orbit, latitudeDeg, longitudeDeg, altitudeM, station.minElevationDeg, campaign.runSeconds];
}

/** Gathers the facts of a campaign from its inputs, its orbit and its rain. */
export function planFacts(
  { scenario, stations }: Omit<Inputs, "rain">,
  orbit: Orbit,
  rain: RainOutlook,
  kernels: Kernels,
  memo: Memo = NO_MEMO,
): Facts {
  const { climate, minElevationDeg: maskDeg } = scenario.station;
  const weather = rain.falls === "always" ? "rain" : scenario.campaign.weather;
  const odds = wetOdds(weather, rain.wetProbability);
  const canFade = odds.wetShare > 0 && rainDepthKmOf(climate) > 0 && rain.holdsRain;
  const elevations = memo(["elevations", orbitKeyOf(scenario)], () => roughElevations(orbit));
  const yardsticks = planYardsticks(scenario, elevations);
  return {
    weather,
    odds,
    rain: { falls: rain.falls, canFade, isRandom: canFade && rain.isRandom },
    orbit: {
      ...orbitFactsOf(orbit),
      longestPassS: orbit.longestPassS,
      meanSampledPassS: meanSampledPassS(orbit, scenario.campaign.sampleRateHz),
      meanInView: orbit.kind === "elements" ? meanInView(orbit) : 1,
    },
    stations,
    bandEdgesDeg: [maskDeg, ...BAND_BORDERS_DEG.filter((borderDeg) => borderDeg > maskDeg), 90],
    links: planLinks(scenario).links.map((link, i) => ({
      leastPathLossDb: Math.fround(kernels.freeSpaceDbAt(addLink(kernels, link), orbit.nearestRangeKm)),
      budget: link.budget,
      ...at(yardsticks, i),
    })),
  };
}

/** Whether stored facts have all that this version finds. */
export function areWhole({ orbit }: Facts): boolean {
  return orbit.meanInView !== undefined;
}

/** Stored facts, with those that they lack taken from a new plan of the same run. */
export function withPlannedFacts(stored: Facts, planned: Facts): Facts {
  const links = stored.links.map((link, i) => ({ ...planned.links[i], ...link }));
  return { ...stored, orbit: { ...planned.orbit, ...stored.orbit }, links };
}

/** Rounding passes to whole samples is left uncorrected while it changes their time by less than this share. */
const NEGLIGIBLE_ROUNDING = 0.001;

/** Whether passes are so few samples long that their simulated time is not their true time. */
export function isRoundingFelt({ meanPassS, meanSampledPassS = meanPassS }: OrbitFacts): boolean {
  return Math.abs(meanSampledPassS / meanPassS - 1) > NEGLIGIBLE_ROUNDING;
}

/** Whether the percentages are of wet passes alone or dry passes alone, and not of the average year. */
export function isConditional({ weather }: Facts): boolean {
  return weather === "rain" || weather === "clear";
}
