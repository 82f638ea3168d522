declare module "wkt-parser" {
  import type { ProjectionDefinition } from "proj4";

  export interface Wkt extends ProjectionDefinition {
    /** Where WKT 1 has no words for a projection, GDAL adds PROJ's. */
    EXTENSION?: { PROJ4?: string };
  }

  export default function parseWkt(text: string): Wkt;
}
