// Estimates the disk space that a campaign's samples take.

import { COLUMN_ARRAYS } from "../../base/columns/column.js";
import { sum } from "../../base/numerics/arrays.js";
import { sampleCount, seriesCount } from "../../engine/model.js";
import type { Plan } from "../../engine/plan/plan.js";
import type { Need } from "../store/room.js";

/** The bytes of samples in `parts` parts. It assumes passes of mean length, so it is rough for a short campaign. */
export function bytesOfParts({ model, columns, passes, parts: allParts }: Plan, parts: number): number {
  const rowBytes = sum(columns.map(({ type }) => COLUMN_ARRAYS[type].BYTES_PER_ELEMENT));
  const passRows = sampleCount(model.orbit.meanPassS, model.sampleRateHz) * seriesCount(model);
  return (rowBytes * passRows * passes * parts) / allParts;
}

export function samplesNeed(bytes: number, withNone = "Use --no-samples"): Need {
  const fewer = "list fewer output.columns, lower campaign.sampleRateHz, run fewer passes";
  const advice = `${withNone}, which keeps every statistic; or ${fewer}, or put --out on a larger disk.`;
  return { bytes, what: "The samples", advice };
}
