// Fits the rain cells of the built-in sites, as a step of the build.

import { SITE_NAMES, siteClimate } from "../dist/climate/sites.js";
import { writeReadyFits } from "../dist/rain/ready-fits.js";

// Edition 7 is the default.
writeReadyFits(SITE_NAMES.map((name) => siteClimate(name, 7)));
