// P.618 gives XPD below 6 GHz by scaling the XPD at 6 GHz, which needs the rain attenuation that the path has there.
// So the kernels are given further links at 6 GHz, for which they find the rain and nothing else.

import { LOWEST_XPD_GHZ, type XpdTerms, xpdTerms } from "../physics/itu/p618.js";
import type { LinkModel } from "./model.js";

export interface XpdSource extends XpdTerms {
  /** The kernels' link whose rain attenuation goes into the formula. */
  readonly rainLink: number;
}

export interface XpdPlan {
  /** In the kernels, these follow the scenario's own links. */
  readonly rainOnlyLinks: readonly LinkModel[];
  /** One for each of the scenario's links. */
  readonly sources: readonly XpdSource[];
}

export const NO_XPD: XpdPlan = { rainOnlyLinks: [], sources: [] };

/** A link's rain does not depend on the other links, so any link of the right frequency and tilt will serve. */
export function planXpd(links: readonly LinkModel[]): XpdPlan {
  const all = [...links];
  const sources = links.map(({ frequencyGhz, tiltDeg }) => {
    const rainGhz = Math.max(frequencyGhz, LOWEST_XPD_GHZ);
    const found = all.findIndex((link) => link.frequencyGhz === rainGhz && link.tiltDeg === tiltDeg);
    const rainLink = found >= 0 ? found : all.push({ frequencyGhz: rainGhz, tiltDeg }) - 1;
    return { ...xpdTerms(frequencyGhz, tiltDeg), rainLink };
  });
  return { rainOnlyLinks: all.slice(links.length), sources };
}
