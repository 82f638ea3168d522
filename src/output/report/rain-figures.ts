// The rain field at the moment of the deepest fade, with the pass's track over it.

import * as Plot from "@observablehq/plot";
import { encode } from "fast-png";
import type { Offset } from "../../physics/climate/climate.js";
import { MIN_RAIN_MM_PER_HOUR } from "../../physics/rain/field.js";
import { drawSvg, figure, legend, linearScale, MARGINS, type Pen, WIDTH } from "./chart.js";
import type { ExamplePass } from "./example-pass.js";
import { type Html, html } from "./html.js";

const FIELD_KM = 150;
const LEAST_CLOSE_UP_KM = 20;
const PIXELS = 600;
const PLOT_SIZE = WIDTH - MARGINS.marginLeft - MARGINS.marginRight;

/**
 * The colours of rain rates, from ColorBrewer's YlGnBu. Each is darker than the last, so the order is still clear in
 * greyscale and to colour-blind readers.
 */
const STEPS: readonly { readonly mmPerHour: number; readonly rgb: [number, number, number] }[] = [
  { mmPerHour: MIN_RAIN_MM_PER_HOUR, rgb: [237, 248, 177] },
  { mmPerHour: 1, rgb: [199, 233, 180] },
  { mmPerHour: 2, rgb: [127, 205, 187] },
  { mmPerHour: 5, rgb: [65, 182, 196] },
  { mmPerHour: 10, rgb: [29, 145, 192] },
  { mmPerHour: 20, rgb: [34, 94, 168] },
  { mmPerHour: 50, rgb: [37, 52, 148] },
  { mmPerHour: 100, rgb: [8, 29, 88] },
];

const STEP_RATES = Float64Array.from(STEPS, ({ mmPerHour }) => mmPerHour);

const UNKNOWN_RGB = [205, 205, 205];

const TRACK_PEN: Pen = { stroke: "#d55e00" };
const PATH_PEN: Pen = { stroke: "#000000", strokeDasharray: "4 2" };

function pngAddress(rates: Float32Array): string {
  const palette = [[255, 255, 255], ...STEPS.map(({ rgb }) => rgb), UNKNOWN_RGB];
  const data = new Uint8Array(rates.length);
  for (let pixel = 0; pixel < rates.length; pixel++) {
    const rate = rates[pixel] as number;
    let colour = 0;
    while (colour < STEPS.length && rate >= (STEP_RATES[colour] as number)) colour++;
    data[pixel] = Number.isNaN(rate) ? palette.length - 1 : colour;
  }
  const png = encode({ width: PIXELS, height: PIXELS, data, depth: 8, channels: 1, palette });
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
}

function rateScale(): Html {
  const steps = STEPS.map(({ mmPerHour, rgb }) => html`<li style="border-color:rgb(${rgb.join()})">${mmPerHour}</li>`);
  return html`<ul class="ramp">${steps}<li>mm/h</li></ul>`;
}

/** Draws a map of the rain field. `centre` is relative to the station's position at the deepest fade. */
function fieldSvg(
  title: string,
  { viewer, view, instants, deepest }: ExamplePass,
  centre: Offset,
  sideKm: number,
): Html {
  const { station } = deepest;
  const inAir = { eastKm: station.eastKm + centre.eastKm, northKm: station.northKm + centre.northKm };
  const around = (km: number): [number, number] => [km - sideKm / 2, km + sideKm / 2];
  const pointOf = ({ eastKm, northKm }: Offset): [number, number] =>
    Math.max(Math.abs(eastKm - inAir.eastKm), Math.abs(northKm - inAir.northKm)) <= sideKm / 2
      ? [eastKm - station.eastKm, northKm - station.northKm]
      : [Number.NaN, Number.NaN];
  const outlined = (points: [number, number][], pen: Pen): Plot.Markish => [
    Plot.line(points, { stroke: "white", strokeWidth: 4 }),
    Plot.line(points, { strokeWidth: 2, strokeLinecap: "butt", ...pen }),
  ];
  const track = instants.map(({ tip }) => pointOf(tip));
  const others = viewer.stations
    .map(({ eastKm, northKm }, number) => {
      const [x, y] = pointOf({ eastKm: station.eastKm + eastKm, northKm: station.northKm + northKm });
      return { x, y, number };
    })
    .slice(1);
  const further = [
    Plot.dot(others, { x: "x", y: "y", symbol: "triangle", fill: "white", stroke: "black", r: 4.5 }),
    Plot.text(others, { x: "x", y: "y", text: "number", dy: -12, fill: "black", stroke: "white" }),
  ];
  const src = pngAddress(view.rainMap(inAir, sideKm, PIXELS));
  return drawSvg(title, {
    height: PLOT_SIZE + MARGINS.marginTop + MARGINS.marginBottom,
    x: { ...linearScale({ label: "East of the station (km)" }), domain: around(centre.eastKm), labelAnchor: "center" },
    y: { ...linearScale({ label: "North of the station (km)" }), domain: around(centre.northKm) },
    marks: [
      Plot.image([0], { src, frameAnchor: "middle", width: PLOT_SIZE, height: PLOT_SIZE }),
      Plot.frame({ strokeOpacity: 0.35 }),
      outlined(track, TRACK_PEN),
      outlined([[0, 0], pointOf(deepest.tip)], PATH_PEN),
      Plot.dot(track.slice(0, 1), { fill: TRACK_PEN.stroke, stroke: "white", r: 4.5 }),
      ...(others.length > 0 ? further : []),
      Plot.dot([[0, 0]], { symbol: "triangle", fill: "black", stroke: "white", r: 5.5 }),
    ],
  });
}

/** The smallest square, with a border, that holds the station and the track. A long track is cut off. */
function closeUp({ instants, deepest: { station, tip } }: ExamplePass): { centre: Offset; sideKm: number } {
  const extentOf = (key: keyof Offset): { middleKm: number; widthKm: number } => {
    const kms = [0, ...instants.map((instant) => instant.tip[key] - station[key])];
    const [low, high] = [Math.min(...kms), Math.max(...kms)];
    return { middleKm: (low + high) / 2, widthKm: high - low };
  };
  const [east, north] = [extentOf("eastKm"), extentOf("northKm")];
  const sideKm = Math.max(1.25 * Math.max(east.widthKm, north.widthKm), LEAST_CLOSE_UP_KM);
  if (sideKm < FIELD_KM) return { centre: { eastKm: east.middleKm, northKm: north.middleKm }, sideKm };
  const centre = { eastKm: (tip.eastKm - station.eastKm) / 2, northKm: (tip.northKm - station.northKm) / 2 };
  return { centre, sideKm: Math.hypot(centre.eastKm, centre.northKm) * 2 + LEAST_CLOSE_UP_KM };
}

export function rainFigures(example: ExamplePass): Html[] {
  const keys = legend([
    { name: "track, from its start ●", pen: TRACK_PEN },
    { name: "path at the deepest fade, from the station ▲", pen: PATH_PEN },
  ]);
  const draw = (title: string, centre: Offset, sideKm: number, caption: string): Html =>
    figure(title, [fieldSvg(title, example, centre, sideKm), rateScale(), keys], caption);
  const { centre, sideKm } = closeUp(example);
  const grey = example.viewer.hasGaps ? " Any grey is missing data, or lies beyond the grid." : "";
  const further = example.viewer.stations.length > 1 ? " △ is a further station, with its number." : "";
  return [
    draw(
      `Rain field, ${FIELD_KM} km across`,
      { eastKm: 0, northKm: 0 },
      FIELD_KM,
      `The rain rate at ${Number(example.deepest.timeS.toFixed(1))} s, when the fade is deepest.${further}${grey}`,
    ),
    draw(
      "Close-up of the track",
      centre,
      sideKm,
      "The track is where the path leaves the top of the rain. It is drawn through the field, which moves with the wind.",
    ),
  ];
}
