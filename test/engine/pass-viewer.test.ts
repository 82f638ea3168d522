import { expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { elevationShares } from "../../src/engine/elevation-shares.js";
import { PassViewer } from "../../src/engine/pass-viewer.js";
import { createSimulator } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { makePlan } from "../../src/run/make-plan.js";
import { slantKm } from "../reference/path.js";
import { expectNear, mean, scenarioWith } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

const module = await compileKernels();

test.each(["excell", "goldhirsh"])(
  "with %s, the map's rain along the drawn path gives the pass's fade",
  async (model) => {
    const scenario = scenarioWith({
      links: [{ frequencyGhz: 12 }, { frequencyGhz: 27.5 }],
      rain: { model },
      wind: { medianKmPerHour: 100 },
      campaign: { weather: "rain" },
    });
    const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
    const viewer = new PassViewer(module, plan.model, 1);
    const [sideKm, pixels] = [60, 1200];
    for (const index of [0, 1, 2, 3]) {
      const view = viewer.simulate(index);
      const sample = view.deepestRainSample();
      const { station, tip, elevationDeg, ...now } = view.instant(sample);
      const row = simulator.pass(index).get(view.pass.samples + sample);
      expect(now).toMatchObject({ rainDb: row.rain_db, gasDb: row.gas_db, scintillationDb: row.scintillation_db });

      const rates = view.rainMap(station, sideKm, pixels);
      const pixelOf = (km) => Math.floor((0.5 + km / sideKm) * pixels);
      const { k, alpha } = rainCoefficients(27.5, elevationDeg, 45);
      const dbPerKm = Array.from({ length: 1000 }, (_, i) => {
        const [eastKm, northKm] = ["eastKm", "northKm"].map((key) => ((i + 0.5) / 1000) * (tip[key] - station[key]));
        return k * rates[pixelOf(-northKm) * pixels + pixelOf(eastKm)] ** alpha;
      });
      const lengthKm = slantKm(plan.model.rainDepthKm, Math.sin((elevationDeg * Math.PI) / 180));
      // Pixels are 50 m wide, and the rate changes by about 1 % across one.
      expectNear(mean(dbPerKm) * lengthKm, now.rainDb, 0.02, `pass ${index}`);
    }
  },
);

test("the elevations given to P.618 are those of a campaign", async () => {
  const scenario = scenarioWith({ campaign: { passes: 5000, weather: "clear", sampleRateHz: 0.2 } });
  const shares = elevationShares(new Channel(module, (await makePlan(scenario)).model, false));
  const { elevationBands } = (await quickRun(scenario)).summary.links[0];
  for (const borderDeg of [20, 30, 60]) {
    const total = (values) => values.reduce((a, b) => a + b);
    const ours = total(shares.map(({ elevationDeg, share }) => (elevationDeg < borderDeg ? 100 * share : 0)));
    expectNear(
      ours,
      total(elevationBands.map((band) => (band.minElevationDeg < borderDeg ? band.timePercent : 0))),
      0.03,
    );
  }
});
