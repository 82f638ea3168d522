// Fits the rain cells of the built-in sites, as a step of the build.

import { rainDistribution } from "../dist/climate/rain-distribution.js";
import { SITE_NAMES, siteClimate } from "../dist/climate/sites.js";
import { fitExcell } from "../dist/rain/excell.js";
import { CELL_DEFAULTS } from "../dist/rain/field.js";
import { fitKey, writeReadyFits } from "../dist/rain/ready-fits.js";

const { profile } = CELL_DEFAULTS;
// Edition 7 is the default.
const climates = SITE_NAMES.map((name) => siteClimate(name, 7));
writeReadyFits(climates.map((climate) => [fitKey(climate, profile), fitExcell(rainDistribution(climate), profile)]));
