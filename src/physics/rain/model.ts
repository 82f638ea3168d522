// The interface of a rain model. docs/rain-models.md explains how to add one.

import type * as z from "zod";
import type { Memo } from "../../base/memo.js";
import type { Climate } from "../climate/climate.js";
import type { CellField, FittedRain, RainGrid } from "./field.js";

export interface Rain extends FittedRain {
  /** `always`: the user gave the rain itself, so every pass has it. `never`: the site is rainless. */
  readonly falls: "sometimes" | "always" | "never";
}

/** What has been read from files for a rain model, which reads none itself. */
export interface RainInputs {
  /** The grids that `rain.files` names, and the warnings from reading them. */
  readonly grids?: readonly RainGrid[];
  readonly warnings?: readonly string[];
  /** The `excell` fits that the build made for the built-in sites, by `fitKey`. */
  readonly readyFits?: Readonly<Record<string, FittedRain<CellField>>>;
}

export interface RainModel<Keys extends z.ZodObject = z.ZodObject> {
  /** The schema of a scenario's `rain` section for this model. Its key `model` holds the model's name. */
  readonly keys: Keys;
  /** A few words for titles, such as "excell rain". */
  describe(settings: z.output<Keys>): string;
  /**
   * A phrase for reports that says what percentages of time refer to, where "in wet passes only" would say too little.
   */
  readonly basis?: string;
  /** Builds the model's rain for a site. It runs once, in the main thread, and throws a KeyError for bad input. */
  plan(settings: z.output<Keys>, climate: Climate, inputs: RainInputs, memo: Memo): Rain;
}
