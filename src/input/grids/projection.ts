// Reads a map projection: WKT 1 in ESRI's or OGC's dialect, WKT 2, ArcInfo's keywords, or PROJ's own words.
// Its libraries are slow to load, so this file is imported only for a grid that has a projection.

import proj4, { type ProjectionDefinition } from "proj4";
import { translateArcInfo } from "./arcinfo-prj.js";
import { definitionOfWkt, degreesIn } from "./wkt.js";

export interface Place {
  readonly longitudeRad: number;
  readonly latitudeRad: number;
}

/** What a grid's coordinates mean. */
export type Projection =
  | { readonly kind: "geographic"; readonly unitDeg: number }
  /** A plane that is true to scale, such as a radar's own. */
  | { readonly kind: "plane"; readonly unitKm: number }
  /** `placeOf` gives undefined for a point that is off the map. */
  | { readonly kind: "map"; readonly unitKm: number; placeOf(x: number, y: number): Place | undefined }
  | { readonly kind: "unknown"; readonly name?: string; readonly unitKm?: number };

function definitionOf(text: string): ProjectionDefinition | string {
  return /^\w+\s*[[(]/.test(text) ? definitionOfWkt(text) : text.replace(/\s+/g, " ").replace(/^epsg:/i, "EPSG:");
}

/** proj4 and its parser throw anything, even plain strings, at what they cannot read. */
function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

function projectionOf(definition: ProjectionDefinition | string, shift: readonly [number, number]): Projection {
  const map = attempt(() => new proj4.Proj(definition) as InstanceType<typeof proj4.Proj> & ProjectionDefinition);
  if (!map) {
    if (typeof definition !== "string") {
      return { kind: "unknown", name: definition.projName, unitKm: definition.to_meter && definition.to_meter / 1000 };
    }
    // Whatever the projection, its unit can still be read.
    const flat = definition.replace(/\+proj=(?!identity)\S+/, "+proj=identity");
    const plane = flat === definition ? undefined : projectionOf(flat, shift);
    return { kind: "unknown", unitKm: plane?.kind === "plane" ? plane.unitKm : undefined };
  }
  if (map.names.includes("longlat") && map.projName !== "identity") {
    const unitDeg = degreesIn(map.units ?? "degree");
    return unitDeg ? { kind: "geographic", unitDeg } : { kind: "unknown" };
  }
  const unitMetres = map.to_meter ?? 1;
  if (map.projName === "identity") return { kind: "plane", unitKm: unitMetres / 1000 };

  const placeOf = (gridX: number, gridY: number): Place | undefined => {
    const [x, y] = [(gridX - shift[0]) * unitMetres, (gridY - shift[1]) * unitMetres];
    // These two work in metres and radians, and shift no datum. They overwrite their arguments.
    const place = attempt(() => map.inverse({ x, y }));
    const back = place && attempt(() => map.forward({ ...place }));
    if (!place || !back) return undefined;
    // Off the map, some projections give a place all the same, but not one that leads back. A whole turn of longitude
    // does no harm: a map may run on past the date line.
    const turns = (back.x - x) / (2 * Math.PI * map.a * map.k0);
    const missMetres = Math.hypot((turns - Math.round(turns)) * 2 * Math.PI * map.a, back.y - y);
    return missMetres < 1000 ? { longitudeRad: place.x, latitudeRad: place.y } : undefined;
  };
  return { kind: "map", unitKm: unitMetres / 1000, placeOf };
}

export function readProjection(text: string): Projection {
  const arcInfo = translateArcInfo(text);
  const definition = arcInfo ? arcInfo.definition : attempt(() => definitionOf(text.trim()));
  const projection: Projection = definition ? projectionOf(definition, arcInfo?.shift ?? [0, 0]) : { kind: "unknown" };
  return arcInfo && projection.kind === "unknown" ? { ...projection, name: arcInfo.name } : projection;
}
