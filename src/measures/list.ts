import { budget } from "./budget.js";
import { diversity, diversityBudget } from "./diversity.js";
import { fades } from "./fades.js";
import { levels } from "./levels.js";
import { margin } from "./margin.js";
import type { Measure } from "./measure.js";
import { slopes } from "./slopes.js";
import { spectra } from "./spectra.js";

/** Every statistic. One that is listed here is counted, stored, merged, summarised, written as curves and compared. */
const LISTED = [levels, slopes, fades, spectra, budget, diversity, diversityBudget, margin] as const;

export type ListedMeasure = (typeof LISTED)[number];

export const MEASURES = LISTED as readonly unknown[] as readonly Measure[];
