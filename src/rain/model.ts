// What a rain model is. docs/rain-models.md tells how to add one.

import type { Climate } from "../climate/climate.js";
import type { Memo } from "../memo.js";
import type { Scenario } from "../scenario/schema.js";
import type { FittedRain } from "./field.js";

export type RainSettings<Name = string> = Extract<Scenario["rain"], { model: Name }>;

export interface Rain extends FittedRain {
  /** `always`: the user gave the rain itself, so every pass has it. `never`: the site is rainless. */
  readonly falls: "sometimes" | "always" | "never";
}

export interface RainModel<Settings> {
  /** A few words for titles, such as "excell rain". */
  describe(settings: Settings): string;
  /** What percentages are of, where "in wet passes only" would say too little. */
  readonly basis?: string;
  /** Runs once, in the main thread. Bad input throws a KeyError. */
  plan(settings: Settings, climate: Climate, memo: Memo): Rain | Promise<Rain>;
}
