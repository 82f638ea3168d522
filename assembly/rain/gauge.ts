// The rain rate at the station, which only the output needs.

import { rainRateMmPerHour } from "../columns";
import { counting, mulAdd, plus, read, root, splat, squares, write } from "../lanes";
import { windEastKmPerSample, windNorthKmPerSample } from "../wind";
import { withCell } from "./rate";
import { area, windowEnd, windowFirst } from "./window";

/** Whether a cell covers the station at any time in the window. The wind carries it past in a straight line. */
function passesOver(cell: usize): bool {
  const east = <f64>load<f32>(cell);
  const north = <f64>load<f32>(cell, 4);
  const wind2 = windEastKmPerSample * windEastKmPerSample + windNorthKmPerSample * windNorthKmPerSample;
  const nearest = wind2 > 0 ? -(east * windEastKmPerSample + north * windNorthKmPerSample) / wind2 : 0;
  const elapsed = min(max(nearest, 0), <f64>(windowEnd - windowFirst));
  const eastKm = east + elapsed * windEastKmPerSample;
  const northKm = north + elapsed * windNorthKmPerSample;
  return Math.sqrt(eastKm * eastKm + northKm * northKm) < load<f32>(cell, 8);
}

function addCell(cell: usize): void {
  const windEast = splat(<f32>windEastKmPerSample);
  const windNorth = splat(<f32>windNorthKmPerSample);
  let elapsed = counting(0);
  let i = windowFirst;
  do {
    const east = mulAdd(elapsed, windEast, v128.load_splat<f32>(cell, 0));
    const north = mulAdd(elapsed, windNorth, v128.load_splat<f32>(cell, 4));
    const before = read(rainRateMmPerHour, i);
    write(rainRateMmPerHour, i, inline.always(withCell(before, cell, root(squares(east, north)))));
    elapsed = plus(elapsed, splat(4));
    i += 4;
  } while (i < windowEnd);
}

/** Writes the rain rate at the station for the samples of the open window. */
export function writeGaugeRates(): void {
  memory.fill(rainRateMmPerHour + ((<usize>windowFirst) << 2), 0, (<usize>(windowEnd - windowFirst + 3)) << 2);
  for (let i = 0; i < area.cells.count; i++) if (passesOver(area.cells.address(i))) addCell(area.cells.address(i));
}
