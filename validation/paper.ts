// The findings of Michelson and Liu's figure 7, from the shipped examples run for longer.

import { at } from "../src/base/numerics/arrays.js";
import { loadScenario, runCampaign, type Summary } from "../src/index.js";
import { between, type Check, compared, noted, within } from "./check.js";

const LINK_SECONDS = 1e8;
const PERCENTS = [10, 1, 0.1];

/** From the slowest path to the fastest. */
const CASES = ["acts", "1500km", "800km", "200km"];

function slopes({ links }: Summary, link: number, percent: number): { rising: number; falling: number } {
  const row = at(links, link).fadeSlope.find((entry) => entry.percent === percent);
  return { rising: row?.risingDbPerS ?? Number.NaN, falling: row?.fallingDbPerS ?? Number.NaN };
}

export async function* paperFindings(): AsyncGenerator<Check> {
  const summaries: Summary[] = [];
  for (const name of CASES) {
    const scenario = await loadScenario(`examples/paper-${name}.yaml`);
    const campaign = { ...scenario.campaign, passes: undefined, linkSeconds: LINK_SECONDS };
    const { summary } = await runCampaign({ ...scenario, campaign });
    const [geostationary, slower] = [summaries[0], summaries.at(-1)];
    summaries.push(summary);

    for (const percent of PERCENTS) {
      const label = `${name}, ${percent} %`;
      for (const [link, { frequencyGhz }] of summary.links.entries()) {
        const { rising, falling } = slopes(summary, link, percent);
        const figure = `${label}, ${frequencyGhz} GHz`;
        yield noted(`${figure}: rising dB/s`, rising, "");
        yield within(`${figure}: falling dB/s, against rising`, falling, rising, 5);
        if (!geostationary || !slower) continue;
        const times = (other: Summary): number => rising / slopes(other, link, percent).rising;
        yield between(`${figure}: times the next slower path's`, times(slower), 1.1, Number.POSITIVE_INFINITY);
        yield compared(`${figure}: times the geostationary`, times(geostationary), 2, 10);
      }
      const ratio = slopes(summary, 1, percent).rising / slopes(summary, 0, percent).rising;
      yield between(`${label}: 27.5 GHz over 20 GHz`, ratio, 1.1, Number.POSITIVE_INFINITY);
    }
  }
}
