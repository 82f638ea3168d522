// Fits the rain cells of the built-in sites, as a step of the build.

import { writeReadyFits } from "../dist/input/ready-fits.js";
import { SITE_NAMES, siteClimate } from "../dist/input/sites.js";
import { rainDistribution } from "../dist/physics/climate/rain-distribution.js";
import { fitExcell, fitKey } from "../dist/physics/rain/excell.js";
import { CELL_DEFAULTS } from "../dist/physics/rain/field.js";

const { profile } = CELL_DEFAULTS;
// Edition 7 of ITU-R P.837 is the default.
const climates = SITE_NAMES.map((name) => siteClimate(name, 7));
writeReadyFits(climates.map((climate) => [fitKey(climate, profile), fitExcell(rainDistribution(climate), profile)]));
