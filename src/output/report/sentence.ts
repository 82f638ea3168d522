// The sentences that the report opens with.

import { at } from "../../base/numerics/arrays.js";
import { basisOf } from "../../engine/plan/describe.js";
import type { Outline } from "../../engine/plan/facts.js";
import { forOneAntenna, needsSeveralAntennas } from "../../engine/plan/overlap.js";
import type { Summary } from "../../measures/results/summary.js";
import { overstatesDiversity } from "../text/caveats.js";
import { formatAvailability, formatFigure } from "../text/labels.js";
import { type Answer, answerOf, type Margin, tooFewPasses } from "../text/margin.js";
import { type Html, html } from "./html.js";

type LinkSummary = Summary["links"][number];

const SLOPE_PERCENT = 1;

function budgetSentence(opening: string, budget: LinkSummary["budget"], run: Outline): Html | false {
  if (typeof budget?.availabilityPercent !== "number") return false;
  const { availabilityPercent, availabilityLowPercent, availabilityHighPercent, gigabytesPerDay } = budget;
  const [low, high] = [availabilityLowPercent, availabilityHighPercent].map((bound) =>
    formatAvailability(bound, availabilityPercent),
  );
  const { orbit } = run.facts;
  const [averaged, carrier] = needsSeveralAntennas(orbit)
    ? [", averaged over all the satellites in view", "one antenna "]
    : ["", ""];
  const data =
    gigabytesPerDay !== null &&
    html`, and ${carrier}carries <b>${formatFigure(forOneAntenna(gigabytesPerDay, orbit))} GB</b> a day`;
  return html` ${opening} is up for <b>${formatAvailability(availabilityPercent)}&nbsp;%</b> of link time (${low} to ${high})${averaged}${data}.`;
}

function needs({ db, intervalDb, availabilityPercent, overClearSkyDb }: Margin, basis: string): Html {
  return html`needs a margin of <b>${db} dB</b> over free space (95 % interval ${intervalDb} dB), or
<b>${overClearSkyDb} dB</b> over clear sky, to be up for ${availabilityPercent} % of link time ${basis}.`;
}

function marginSentences(name: string, answer: Answer, basis: string): Html {
  const { margin, lower, p618Db } = answer;
  const predicted = p618Db !== undefined && html` ITU-R P.618 predicts <b>${p618Db} dB</b> over free space.`;
  if (margin) return html`<b>${name}</b> ${needs(margin, basis)}${predicted}`;
  return html`<b>${name}</b>: ${tooFewPasses(answer)}${predicted}${lower && html` The link ${needs(lower, basis)}`}`;
}

export function sentence(summary: Summary, run: Outline, link: number): Html {
  const { name, fadeSlope, budget, diversityBudget } = at(summary.links, link);
  const answer = answerOf(summary, run, link);
  const opening = marginSentences(name, answer, basisOf(summary, run.scenario));
  const margin = answer.margin ?? answer.lower;
  if (!margin) return html`<p class="answer">${opening}</p>`;
  const slope = fadeSlope.find(({ percent }) => percent === SLOPE_PERCENT)?.risingDbPerS;
  const doubt = overstatesDiversity(run) && ", though that is likely too high";
  return html`<p class="answer">${[
    opening,
    margin.best ? html` Site diversity saves <b>${margin.best.gainDb} dB</b> of the margin${doubt}.` : false,
    typeof slope === "number" &&
      html` Of its rising fade slopes, ${SLOPE_PERCENT}&nbsp;% are steeper than <b>${formatFigure(slope)} dB/s</b>.`,
    budgetSentence("On its budget, the link", budget, run),
    budgetSentence("Switched to the best station, it", diversityBudget, run),
  ]}</p>`;
}
