// Places the diversity stations, as offsets from the main station.

import { ecfToLookAngles, type GeodeticLocation, geodeticToEcf } from "satellite.js";
import { KeyError } from "../../base/errors.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import type { Offset, Place } from "../../physics/climate/climate.js";
import type { Scenario } from "./schema.js";

type Station = NonNullable<Scenario["diversity"]>[number];

/** Stations further apart would not share one climate, one weather and the same look angles to the satellite. */
const MAX_DISTANCE_KM = 50;
/** A tolerance, so that a station placed exactly at the limit by sine and cosine is accepted. */
const ROUNDING_KM = 1e-6;

const OFFSET_KEYS = ["eastKm", "northKm"] as const;
const POSITION_KEYS = ["latitudeDeg", "longitudeDeg"] as const;
const CHOICE = "Give eastKm and northKm, or latitudeDeg and longitudeDeg.";

/**
 * A position's offset in the main station's horizontal plane, both taken at the main station's altitude. The distance
 * is the chord, because a place on the far side of the Earth would project close to the station.
 */
function placeFrom(main: Place, other: Pick<Place, (typeof POSITION_KEYS)[number]>): Offset & { distanceKm: number } {
  const located = ({ latitudeDeg, longitudeDeg }: typeof other): GeodeticLocation => ({
    latitude: latitudeDeg * RAD_PER_DEG,
    longitude: longitudeDeg * RAD_PER_DEG,
    height: main.altitudeM / 1000,
  });
  const { azimuth, elevation, rangeSat } = ecfToLookAngles(located(main), geodeticToEcf(located(other)));
  // At the main station's own position the look angles are undefined.
  if (rangeSat < ROUNDING_KM) return { eastKm: 0, northKm: 0, distanceKm: 0 };
  const levelKm = rangeSat * Math.cos(elevation);
  return { eastKm: levelKm * Math.sin(azimuth), northKm: levelKm * Math.cos(azimuth), distanceKm: rangeSat };
}

function offsetOf(station: Station, index: number, main: Place): Offset {
  const refuse = (key: string | undefined, problem: string): never => {
    throw new KeyError(["diversity", index, ...(key ? [key] : [])], problem);
  };
  const isGiven = (key: keyof Station): boolean => station[key] !== undefined;
  const [offsetKey, positionKey] = [OFFSET_KEYS.find(isGiven), POSITION_KEYS.find(isGiven)];
  if (offsetKey && positionKey) refuse(positionKey, `is given as well as ${offsetKey}. ${CHOICE}`);
  if (!offsetKey && !positionKey) refuse(undefined, `has no place. ${CHOICE}`);
  const lacking = positionKey && POSITION_KEYS.find((key) => !isGiven(key));
  if (lacking) refuse(lacking, `is missing. ${CHOICE}`);

  const { eastKm = 0, northKm = 0, latitudeDeg = 0, longitudeDeg = 0 } = station;
  const { distanceKm, ...offset } = offsetKey
    ? { eastKm, northKm, distanceKm: Math.hypot(eastKm, northKm) }
    : placeFrom(main, { latitudeDeg, longitudeDeg });
  if (distanceKm <= MAX_DISTANCE_KM + ROUNDING_KM) return offset;

  const keys = offsetKey ? OFFSET_KEYS : POSITION_KEYS;
  const found = `${keys.join(" and ")} put it ${Number(distanceKm.toPrecision(6))} km from the main station`;
  const hint = offsetKey
    ? distanceKm >= 1000 && "Are they in metres?"
    : `The main station is at latitude ${main.latitudeDeg} and longitude ${main.longitudeDeg}.`;
  return refuse(undefined, [`${found}, and the limit is ${MAX_DISTANCE_KM} km.`, hint].filter(Boolean).join(" "));
}

/** The offset of every station from the main one, which comes first. */
export function stationOffsets({ diversity = [] }: Pick<Scenario, "diversity">, main: Place): Offset[] {
  return [{ eastKm: 0, northKm: 0 }, ...diversity.map((station, i) => offsetOf(station, i, main))];
}
