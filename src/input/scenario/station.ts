// Resolves a scenario's station to its position and its full climate.

import { KeyError, type Warned } from "../../base/errors.js";
import { wrapLongitudeDeg } from "../../base/numerics/angles.js";
import type { Climate, Place } from "../../physics/climate/climate.js";
import type { Position } from "../maps/climates.js";
import { siteClimate } from "../sites.js";
import { checkTables, readRainRates, unlikelyRainWarnings } from "./climate-tables.js";
import { climateSchema, type Scenario } from "./schema.js";

type Station = Scenario["station"];
type OwnClimate = NonNullable<Station["climate"]>;

const POSITION_KEYS = ["latitudeDeg", "longitudeDeg", "altitudeM"] as const;

/** A station further than this below the map's ground is more likely a mistake than in a valley. */
const DEEPEST_VALLEY_M = 1500;

/** Drops the keys whose value is undefined, which a library caller may pass. */
function given<T extends object>(values: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(values ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function siteOf(station: Station): Climate | undefined {
  if (station.site === undefined) return undefined;
  const key = POSITION_KEYS.find((name) => station[name] !== undefined);
  if (!key) return siteClimate(station.site, station.rainEdition);
  const remedy = `For a place of your own, give both latitudeDeg and longitudeDeg, and no site. To keep the site's weather at another place, set station.climate.${key}.`;
  throw new KeyError(["station", key], `is given as well as station.site, which has its own position. ${remedy}`);
}

/** The position, and as much of the climate as is known without the maps: from the site and the user's own keys. */
function knownClimate(station: Station): OwnClimate & Position {
  const { latitudeDeg, longitudeDeg, altitudeM } = station;
  const known = { ...siteOf(station), ...given(station.climate), ...given({ latitudeDeg, longitudeDeg, altitudeM }) };
  if (known.latitudeDeg !== undefined && known.longitudeDeg !== undefined) {
    return { ...known, latitudeDeg: known.latitudeDeg, longitudeDeg: wrapLongitudeDeg(known.longitudeDeg) };
  }
  throw new KeyError(
    ["station"],
    'needs a site, or both latitudeDeg and longitudeDeg. "leofade sites" lists the sites.',
  );
}

/** The maps' readers are loaded only for a station that needs them. */
async function loadMaps() {
  const [{ damagedMap, mapsFolder, whyNoMaps }, readers] = await Promise.all([
    import("../maps/folder.js"),
    import("../maps/climates.js"),
  ]);
  const folder = mapsFolder();
  return { ...readers, damagedMap, folder, problem: whyNoMaps(folder) };
}

function altitudeWarnings(altitudeM: number | undefined, groundM: number): string[] {
  const ground = `${groundM} m, on a map with a point every 0.5°`;
  if (altitudeM === undefined) return [`No altitude is given, so the station is put at ${ground}.`];
  if (altitudeM >= groundM - DEEPEST_VALLEY_M) return [];
  return [`The station's altitude of ${altitudeM} m is far below the ground's ${ground}. Is it in metres?`];
}

/** The climate before the user's changes, from the site or the maps. Neither is needed if the user gives every key. */
async function usualClimate(known: OwnClimate & Position, station: Station): Promise<Warned<{ usual?: Climate }>> {
  const missing = Object.keys(climateSchema.shape).filter((key) => key !== "name" && !(key in known));
  if (missing.length === 0) return { usual: siteOf(station), warnings: [] };

  const { folder, problem, damagedMap, mapClimates, groundAltitudeM } = await loadMaps();
  if (problem) {
    const other = station.climate ? ` Or give the rest of station.climate: ${missing.join(", ")}.` : "";
    throw new KeyError(["station"], `a position needs the ITU-R maps for its climate. ${problem}${other}`);
  }
  const [mapped] = await mapClimates(folder, [known], station.rainEdition);
  const [fault] = climateSchema.safeParse(mapped).error?.issues ?? [];
  if (fault) throw damagedMap(`for ${fault.path.join(".")} in ${folder}`, `its value ${fault.message.slice(0, -1)}`);
  return {
    usual: mapped,
    warnings: altitudeWarnings(known.altitudeM, await groundAltitudeM(folder, known)),
  };
}

export async function stationClimate(station: Station): Promise<Warned<{ climate: Climate }>> {
  const known = knownClimate(station);
  // Read the user's rain table before the maps: it is more likely to be at fault, and quicker to read.
  const { warnings: tableWarnings = [], ...measured } =
    typeof known.rainRates === "string" ? await readRainRates(known.rainRates) : {};
  const { usual, warnings } = await usualClimate(known, station);
  const climate = checkTables({ name: "station", ...usual, ...known, ...measured } as Climate);
  const doubts = usual && "rainRates" in measured ? unlikelyRainWarnings(climate.rainRates, usual) : [];
  return { climate, warnings: [...warnings, ...tableWarnings, ...doubts] };
}

/** The station's position, for callers that need no climate. Without an altitude or the maps, it is at sea level. */
export async function stationPlace(station: Station): Promise<Warned<{ place: Place }>> {
  const known = knownClimate(station);
  const { latitudeDeg, longitudeDeg } = known;
  const placed = (altitudeM: number, warnings: string[]) => ({
    place: { latitudeDeg, longitudeDeg, altitudeM },
    warnings,
  });
  if (known.altitudeM !== undefined) return placed(known.altitudeM, []);

  const { folder, problem, groundAltitudeM } = await loadMaps();
  if (problem) return placed(0, ["No altitude is given, and there are no maps, so the station is put at sea level."]);
  const groundM = await groundAltitudeM(folder, known);
  return placed(groundM, altitudeWarnings(undefined, groundM));
}
