// What the report opens with: a sentence for a link, and the summary's tables.

import { BASIS, formatFigure, formatRange, TOO_RARE_NOTE } from "../statistics/labels.js";
import type { Summary } from "../statistics/summary.js";
import { hasGaps, type SummaryTable } from "../statistics/tables.js";
import { type Html, html, table } from "./html.js";

type LinkSummary = Summary["links"][number];

/** The sentence is about 99.9 % of the time, or as near as the campaign reached. */
const RAREST_PERCENT = 0.1;
const SLOPE_PERCENT = 1;

export function sentence({ name, exceedance, fadeSlope }: LinkSummary, { weather }: Summary): Html {
  const level = exceedance.findLast(
    ({ percent, attenuationDb }) => percent >= RAREST_PERCENT && attenuationDb !== null,
  );
  if (!level) return html`<p class="answer"><b>${name}</b>: more passes are needed before any margin can be given.</p>`;
  const interval = formatRange(formatFigure(level.attenuationLowDb), formatFigure(level.attenuationHighDb));
  const slope = fadeSlope.find(({ percent }) => percent === SLOPE_PERCENT)?.risingDbPerS;
  return html`<p class="answer"><b>${name}</b> needs a margin of <b>${formatFigure(level.attenuationDb)} dB</b> over free
space (95 % interval ${interval} dB) to be up for ${100 - level.percent} % of link time ${BASIS[weather]}${
    typeof slope === "number" &&
    html`, and ${SLOPE_PERCENT}&nbsp;% of its rising fade slopes are steeper than <b>${formatFigure(slope)} dB/s</b>`
  }.</p>`;
}

/** Nothing if it has no rows. */
export function summaryTable(figures: SummaryTable): Html | false {
  const { columns, rows, notes } = figures;
  return (
    rows.length > 0 &&
    html`${table(columns, rows)}<p class="note"><span class="swipe">The table scrolls sideways.</span>
${notes.join(" ")} ${hasGaps(figures) && TOO_RARE_NOTE}</p>`
  );
}
