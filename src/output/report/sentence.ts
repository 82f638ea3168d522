// The sentences that the report opens with.

import type { Summary } from "../../measures/results/summary.js";
import { formatAvailability, formatFigure } from "../text/labels.js";
import { marginOf, NO_MARGIN } from "../text/margin.js";
import { type Html, html } from "./html.js";

type LinkSummary = Summary["links"][number];

const SLOPE_PERCENT = 1;

function budgetSentence(opening: string, budget: LinkSummary["budget"]): Html | false {
  if (typeof budget?.availabilityPercent !== "number") return false;
  const { availabilityPercent, availabilityLowPercent, availabilityHighPercent, gigabytesPerDay } = budget;
  const [low, high] = [availabilityLowPercent, availabilityHighPercent].map((bound) =>
    formatAvailability(bound, availabilityPercent),
  );
  const data = gigabytesPerDay !== null && html`, and carries <b>${formatFigure(gigabytesPerDay)} GB</b> a day`;
  return html` ${opening} is up for <b>${formatAvailability(availabilityPercent)}&nbsp;%</b> (${low} to ${high})${data}.`;
}

function featureSentences({ budget, diversity, diversityBudget }: LinkSummary, percent: number): (Html | false)[] {
  const gainDb = diversity?.find((row) => row.percent === percent)?.gainDb;
  return [
    typeof gainDb === "number" && html` Site diversity saves <b>${gainDb.toFixed(1)} dB</b> of that margin.`,
    budgetSentence("On its budget, the link", budget),
    budgetSentence("Switched to the best station, it", diversityBudget),
  ];
}

export function sentence(link: LinkSummary, basis: string): Html {
  const { name, fadeSlope } = link;
  const margin = marginOf(link);
  if (!margin) return html`<p class="answer"><b>${name}</b>: ${NO_MARGIN}</p>`;
  const slope = fadeSlope.find(({ percent }) => percent === SLOPE_PERCENT)?.risingDbPerS;
  return html`<p class="answer"><b>${name}</b> needs a margin of <b>${margin.db} dB</b> over free
space (95 % interval ${margin.intervalDb} dB) to be up for ${100 - margin.percent} % of link time ${basis}${
    typeof slope === "number" &&
    html`, and ${SLOPE_PERCENT}&nbsp;% of its rising fade slopes are steeper than <b>${formatFigure(slope)} dB/s</b>`
  }.${featureSentences(link, margin.percent)}</p>`;
}
