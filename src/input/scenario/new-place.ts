// What overrides that move the station do to the keys that described its old place.

import type { Warned } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { nameSome } from "../../base/suggest.js";

type Group = Record<string, unknown>;

const COORDINATE_KEYS = ["latitudeDeg", "longitudeDeg"];
const POSITION_KEYS = [...COORDINATE_KEYS, "altitudeM"];

const groupOf = (value: unknown): Group => (isGroup(value) ? value : {});
const givenKeys = (value: unknown): string[] =>
  Object.entries(groupOf(value)).flatMap(([key, given]) => (given === undefined ? [] : [key]));

/** The keys of the old place that conflict with the new one: a position with a new site, or a site with a new position. */
function conflictingKeys(before: Group, after: Group, isSet: (key: string) => boolean): string[] {
  if (after.site === undefined) return [];
  if (!isSet("site")) {
    // One coordinate is no place, so the site stays, and the two are refused together.
    return COORDINATE_KEYS.every((key) => isSet(key) && after[key] !== undefined) ? ["site"] : [];
  }
  const positionKeys = POSITION_KEYS.filter((key) => after[key] !== undefined && !isSet(key));
  // With no site, a pasted climate may be all that places the station. It would hide the new site entirely.
  const isPlacedByClimate =
    before.site === undefined &&
    !isSet("climate") &&
    COORDINATE_KEYS.every((key) => before[key] === undefined && givenKeys(before.climate).includes(key));
  return isPlacedByClimate ? [...positionKeys, "climate"] : positionKeys;
}

/** Warns of the old place's figures where a site gives way to a site, or a position to a position. */
function keptWarnings(before: Group, after: Group, isSet: (key: string) => boolean): string[] {
  const hadPlace = [before.site, before.latitudeDeg, groupOf(before.climate).latitudeDeg].some(
    (one) => one !== undefined,
  );
  const isChanged = (key: string): boolean => after[key] !== undefined && after[key] !== before[key];
  if (!hadPlace || !["site", ...COORDINATE_KEYS].some(isChanged)) return [];
  const climateKeys = isSet("climate") ? [] : givenKeys(before.climate).filter((key) => !isSet(`climate.${key}`));
  // A sweep of one coordinate is meant to hold the altitude.
  const keepsAltitude = COORDINATE_KEYS.every(isChanged) && after.altitudeM !== undefined && !isSet("altitudeM");
  const warning = (key: string, value: unknown): string =>
    `The station's place is changed, but station.${key} (${value}) is kept. If that belongs to the old place, set it too, or remove it with null.`;
  return [
    ...(keepsAltitude ? [warning("altitudeM", after.altitudeM)] : []),
    ...(climateKeys.length > 0 ? [warning("climate", nameSome(climateKeys))] : []),
  ];
}

/**
 * The keys of a scenario's station that its overrides make obsolete, by giving a site in place of a position or the
 * reverse. `changed` is the scenario with the overrides applied, and `setKeys` are their dotted keys. Only the scenario's
 * own keys give way: overrides that contradict each other are left to be refused.
 */
export function keysOfOldPlace(
  scenario: unknown,
  changed: unknown,
  setKeys: readonly string[],
): Warned<{ keys: readonly string[] }> {
  if (setKeys.includes("station")) return { keys: [], warnings: [] };
  const [before, after] = [groupOf(groupOf(scenario).station), groupOf(groupOf(changed).station)];
  const isSet = (key: string): boolean => setKeys.includes(`station.${key}`);
  const keys = conflictingKeys(before, after, isSet);
  if (keys.length === 0) return { keys, warnings: keptWarnings(before, after, isSet) };

  const climateKeys = isSet("climate") ? [] : givenKeys(before.climate);
  const warning = `The station's place is replaced, so the scenario's station.climate (${nameSome(climateKeys)}) is left out. Set any of its keys that hold at the new place.`;
  return { keys: [...keys, "climate"], warnings: climateKeys.length > 0 ? [warning] : [] };
}
