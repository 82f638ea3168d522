// Parses a projection in well-known text (WKT), and mends what proj4's parser would misread.

import type { ProjectionDefinition } from "proj4";
import parseWkt from "wkt-parser";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";

const ANGLES_DEG: readonly (readonly [RegExp, number])[] = [
  [/deg/i, 1],
  [/^(grad|gon)/i, 0.9],
  [/^rad/i, 1 / RAD_PER_DEG],
  [/minute/i, 1 / 60],
  [/second/i, 1 / 3600],
];

/** The degrees in the unit of this name, or undefined if it is not an angle. */
export function degreesIn(unit: string): number | undefined {
  return ANGLES_DEG.find(([name]) => name.test(unit))?.[1];
}

type Mend = (wkt: ProjectionDefinition) => Partial<ProjectionDefinition>;

/** The parser takes the standard parallel for the latitude of origin, or leaves it where the projection does not look. */
const trueAtParallel =
  (projName: string): Mend =>
  ({ lat1, lat_ts }) => ({ projName, lat_ts: lat_ts ?? lat1 ?? 0, lat0: 0 });

/** The projections that proj4 misreads from WKT, or knows only by another name. Each was checked against PROJ. */
const MENDS: readonly (readonly [name: RegExp, mend: Mend])[] = [
  [/^(mercator auxiliary sphere|popular visualisation)/, (wkt) => ({ ...trueAtParallel("merc")(wkt), rf: 0 })],
  [/^mercator( 2sp| variant b)?$/, trueAtParallel("merc")],
  [/^(lambert )?cylindrical equal area( spherical)?$/, trueAtParallel("cea")],
  [/^behrmann$/, () => ({ projName: "cea", lat_ts: 30 * RAD_PER_DEG, lat0: 0 })],
  [/^stereographic north pole$/, ({ lat1 }) => ({ projName: "stere", lat0: Math.PI / 2, lat_ts: lat1 })],
  // With its origin at the pole, it is the scale factor that counts.
  [
    /^polar stereographic( variant a)?$/,
    ({ lat_ts = 0 }) => (Math.abs(Math.cos(lat_ts)) < 1e-9 ? { lat_ts: undefined } : {}),
  ],
  [/^stereographic$/, () => ({ projName: "stere" })],
  [/^gnomonic$/, () => ({ projName: "gnom" })],
  [/^lambert azimuthal equal area spherical$/, () => ({ projName: "laea" })],
  [/^rectified skew orthomorphic natural origin$/, () => ({ projName: "Hotine_Oblique_Mercator" })],
];

/**
 * WKT 2 may state its units once, and leave them off the parameters and axes. The parser would take those for radians
 * and metres, so this writes each one out.
 */
function withEveryUnit(text: string): string {
  const typed = text.replace(/\bUNIT(?=\["([^"]*)")/g, (_, name) => (degreesIn(name) ? "ANGLEUNIT" : "LENGTHUNIT"));
  const [base = "", axes = ""] = typed.split(/\bCS\[/);
  const unitIn = (part: string, kind: string): string | undefined =>
    new RegExp(`${kind}UNIT\\["[^"]*",[^\\],]+`).exec(part)?.[0];
  const axisUnit = unitIn(axes, /^cartesian/i.test(axes) ? "LENGTH" : "ANGLE") ?? 'LENGTHUNIT["metre",1';
  const angleUnit = unitIn(base.split("CONVERSION[")[0] ?? "", "ANGLE") ?? `ANGLEUNIT["degree",${RAD_PER_DEG}`;
  return typed
    .replace(/\bAXIS\["[^"]*",\s*\w+/g, (axis) => `${axis},${axisUnit}]`)
    .replace(/\bPARAMETER\["([^"]*)",[^\],]+(?=\]|,\s*ID\[)/g, (parameter, name) => {
      if (/easting|northing|height/i.test(name)) return `${parameter},${axisUnit}]`;
      return /scale/i.test(name) ? parameter : `${parameter},${angleUnit}]`;
    });
}

/** What to give proj4 for this text. Throws anything if it is not WKT. */
export function definitionOfWkt(text: string): ProjectionDefinition | string {
  const wkt = parseWkt(/^\w+CRS\[/.test(text) ? withEveryUnit(text) : text);
  if (wkt.EXTENSION?.PROJ4) return wkt.EXTENSION.PROJ4;
  const name = (wkt.projName ?? "").toLowerCase().replace(/[\W_]+/g, " ");
  const [, mend] = MENDS.find(([pattern]) => pattern.test(name.trim())) ?? [];
  return { ...wkt, ...mend?.(wkt) };
}
