// The report's section on the example pass.

import { formatCount, formatTime } from "../../base/values.js";
import type { Instant } from "../../engine/pass-viewer.js";
import { formatFigure } from "../text/labels.js";
import { type Axis, type ChartLine, lineChart, PENS, type Pen, TIME } from "./chart.js";
import { stationRainFigure } from "./diversity-figures.js";
import type { ExamplePass } from "./example-pass.js";
import { type Html, html } from "./html.js";
import { rainFigures } from "./rain-figures.js";

const [BLUE, RED, GREEN, BLACK] = PENS;
const THIN_RED: Pen = { stroke: RED.stroke, strokeWidth: 0.8 };

function describe({ pass, deepest, reason, samplesPerPoint }: ExamplePass, linkName: string): Html {
  const { index, durationS, maxElevationDeg, weather, identity } = pass;
  const real = identity && html` of <b>${identity.satellite}</b> from ${formatTime(identity.startMs)} UTC`;
  const wind = `${formatCount(weather.windKmPerHour)} km/h toward ${formatCount(weather.windTowardDeg)}°`;
  const fade = deepest.rainDb > 0 && ` The rain fade reaches ${formatFigure(deepest.rainDb)} dB.`;
  const thinned = samplesPerPoint > 1 && ` One sample in ${formatCount(samplesPerPoint)} is drawn.`;
  return html`<p id="example-pass">Pass ${index}${real}, on the link <b>${linkName}</b>. ${reason}
It lasts ${formatFigure(durationS)} s and reaches an elevation of ${maxElevationDeg.toFixed(1)}°, in a wind of ${wind}.${fade}${thinned}</p>`;
}

/** `stationNames` leaves out the main station. */
export function passSection(example: ExamplePass, linkName: string, stationNames: readonly string[]): Html {
  const series = (name: string, pen: Pen, of: (instant: Instant) => number): ChartLine => ({
    name,
    pen,
    points: example.instants.map((instant) => ({ x: instant.timeS, y: of(instant) })),
  });
  const single = (title: string, y: Axis, caption: string, of: (instant: Instant) => number): Html =>
    lineChart({ title, caption, x: TIME, y, series: [series(title, BLUE, of)] });
  const withoutRain = ({ freeSpaceDb, gasDb, cloudDb }: Instant): number => -(freeSpaceDb + gasDb + cloudDb);

  const gain = lineChart({
    title: "Path gain, term by term",
    caption: "Each line adds a loss to the one before it.",
    x: TIME,
    y: { label: "Path gain (dB)" },
    series: [
      series("free space", BLACK, (now) => -now.freeSpaceDb),
      series("+ gas and cloud", GREEN, withoutRain),
      series("+ rain", BLUE, (now) => withoutRain(now) - now.rainDb),
      series("+ scintillation", THIN_RED, (now) => withoutRain(now) - now.rainDb - now.scintillationDb),
    ],
  });
  const smallTerms = lineChart({
    title: "Gas, cloud and scintillation",
    caption: "The smaller losses, on a scale of their own. Scintillation swings about 0 dB.",
    x: TIME,
    y: { label: "Loss (dB)", zero: true },
    series: [
      series("gas", GREEN, (now) => now.gasDb),
      series("cloud", BLACK, (now) => now.cloudDb),
      series("scintillation", THIN_RED, (now) => now.scintillationDb),
    ],
  });
  return html`<section><h2>One pass</h2>${describe(example, linkName)}
<div class="pairs">${example.deepest.rainDb > 0 && rainFigures(example)}${gain}${smallTerms}${stationNames.length > 0 && stationRainFigure(example, stationNames)}</div>
<div class="triples">${[
    single(
      "Elevation",
      { label: "Elevation (°)", domain: [0, 90] },
      "The lower the path, the more air it crosses.",
      (now) => now.elevationDeg,
    ),
    single(
      "Scintillation's corner frequency",
      { label: "Corner frequency (Hz)", zero: true },
      "It rises with the path's speed through the turbulence.",
      (now) => now.cornerHz,
    ),
    single(
      "Scintillation's σ",
      { label: "Standard deviation σ (dB)", zero: true },
      "Its strength at each instant.",
      (now) => now.scintillationSigmaDb,
    ),
  ]}</div></section>`;
}
