// The wanted figures are from a separate program, which follows P.618-14's sections 2.5 and 8 from the site's climate.
// It took the orbit's elevations from a fine grid of the satellite's positions over a spherical Earth.

import { test } from "vitest";
import { makePlan } from "../../src/run/make-plan.js";
import { expectNear } from "../support/helpers.js";

test.each([
  [{ type: "fixed", elevationDeg: 15 }, [32.245, 52.049], 1e-4],
  [{ type: "fixed", elevationDeg: 40 }, [13.292, 22.69], 1e-4],
  [{ type: "circular", altitudeKm: 800, inclinationDeg: 90 }, [28.108, 45.183], 0.02],
])("P.618's margin for 99.9 percent at Tampa, on %j, is %j dB", async (orbit, wantedDbs, tolerance) => {
  const links = [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }];
  const { facts } = await makePlan({ station: { site: "tampa" }, orbit, links });
  for (const [link, wantedDb] of wantedDbs.entries()) expectNear(facts.links[link].p618Db, wantedDb, tolerance);
});
