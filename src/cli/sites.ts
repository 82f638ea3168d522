import { SITES, siteClimate } from "../input/sites.js";
import type { CommandContext } from "./context.js";
import { mapsSource } from "./output.js";
import { formatTable } from "./table.js";

export function printSites(context: CommandContext): void {
  const rows = SITES.map(({ name, country, latitudeDeg, longitudeDeg, altitudeM, rainHeightKm }) => [
    name,
    country,
    latitudeDeg.toFixed(2),
    longitudeDeg.toFixed(2),
    altitudeM.toFixed(0),
    rainHeightKm.toFixed(2),
    siteClimate(name)
      .rainRates.find(({ percent }) => percent === 0.01)
      ?.mmPerHour.toFixed(1) ?? "0",
  ]).sort();
  const heading = ["site", "country", "latitude °", "longitude °", "altitude m", "rain height km", "mm/h at 0.01 %"];
  const closing = `${mapsSource(7)}\n"leofade climate SITE" prints a site's whole climate.`;
  context.stdout.write(`${formatTable([heading, ...rows], 2)}\n\n${closing}\n`);
}
