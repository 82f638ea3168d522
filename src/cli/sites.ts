import { SITE_NAMES, siteClimate } from "../climate/sites.js";
import { formatTable } from "./table.js";

export function printSites(): void {
  const rows = SITE_NAMES.map(siteClimate).map((site) => [
    site.name,
    site.latitudeDeg.toFixed(2),
    site.longitudeDeg.toFixed(2),
    site.altitudeM.toFixed(0),
    site.rainHeightKm.toFixed(2),
    site.rainRates.find(({ percent }) => percent === 0.01)?.mmPerHour.toFixed(1) ?? "0",
  ]);
  const heading = ["site", "latitude °", "longitude °", "altitude m", "rain height km", "mm/h at 0.01 %"];
  const source =
    "Source: the maps of ITU-R P.837-7, P.839-4, P.840-9, P.836-6, P.453 and P.1510-1,\nas read by ITU-Rpy.";
  process.stdout.write(`${formatTable([heading, ...rows])}\n\n${source}\n`);
}
