// Plans a scenario's orbit, of any type, and refuses one that never rises above the elevation mask.

import { ecfToLookAngles, type GeodeticLocation } from "satellite.js";
import { KeyError, type Warned } from "../../base/errors.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Place } from "../../physics/climate/climate.js";
import { planCircular } from "../../physics/orbit/circular.js";
import { circularMotion } from "../../physics/orbit/circular-motion.js";
import type { Satellites } from "../../physics/orbit/element-set.js";
import { planFixed } from "../../physics/orbit/fixed.js";
import { loadOrbitCode, type Orbit } from "../../physics/orbit/orbit.js";
import { meridianOf } from "../../physics/orbit/satellite.js";
import { planElements, type SearchWatch, type Sky } from "./elements.js";

const GEOSTATIONARY_RADIUS_KM = 42164.17;

function planIdealOrbit(orbit: Exclude<Scenario["orbit"], { type: "elements" }>, sky: Sky): Orbit {
  const { maskDeg, runSeconds } = sky;
  const { latitudeDeg, longitudeDeg, altitudeM } = sky.place;
  const mask = `the mask of ${maskDeg}°`;

  switch (orbit.type) {
    case "circular": {
      const planned = planCircular(
        circularMotion(meridianOf(sky.place), maskDeg, orbit.altitudeKm, orbit.inclinationDeg),
      );
      if (planned) return planned;
      const satellite = `a satellite at ${orbit.altitudeKm} km, inclined by ${orbit.inclinationDeg}°,`;
      const remedy = "Bring the inclination nearer 90°, raise the orbit, or lower station.minElevationDeg.";
      throw new KeyError(["orbit"], `${satellite} never rises above ${mask} at latitude ${latitudeDeg}°. ${remedy}`);
    }
    case "geostationary": {
      // Only differences of longitude matter, so the station is put at 0.
      const place: GeodeticLocation = { latitude: latitudeDeg * RAD_PER_DEG, longitude: 0, height: altitudeM / 1000 };
      const eastRad = (orbit.longitudeDeg - longitudeDeg) * RAD_PER_DEG;
      const position = {
        x: GEOSTATIONARY_RADIUS_KM * Math.cos(eastRad),
        y: GEOSTATIONARY_RADIUS_KM * Math.sin(eastRad),
        z: 0,
      };
      const look = ecfToLookAngles(place, position);
      // Straight overhead, rounding can leave the arcsine's argument just above 1.
      const elevationDeg = Number.isNaN(look.elevation) ? 90 : look.elevation / RAD_PER_DEG;
      if (elevationDeg >= maskDeg)
        return planFixed(elevationDeg, look.azimuth / RAD_PER_DEG, look.rangeSat, runSeconds);
      const found = `at an elevation of ${elevationDeg.toFixed(1)}°, ${elevationDeg < 0 ? "below the horizon" : "too low"}`;
      const remedy = `The station is at longitude ${longitudeDeg}°, latitude ${latitudeDeg}°; west is negative.`;
      throw new KeyError(
        ["orbit", "longitudeDeg"],
        `the satellite stands ${found}, and never rises above ${mask}. ${remedy}`,
      );
    }
    case "fixed": {
      if (orbit.elevationDeg >= maskDeg)
        return planFixed(orbit.elevationDeg, orbit.azimuthDeg, orbit.rangeKm, runSeconds);
      throw new KeyError(
        ["orbit", "elevationDeg"],
        `${orbit.elevationDeg}° is below ${mask}. Raise it, or lower station.minElevationDeg.`,
      );
    }
  }
}

/** `satellites` must be given for an orbit of type `elements`. */
export async function planOrbit(
  { orbit, station, campaign }: Scenario,
  place: Place,
  satellites: Satellites | undefined,
  watch: SearchWatch = {},
): Promise<Warned<{ orbit: Orbit }>> {
  const sky = { ...watch, place, maskDeg: station.minElevationDeg, runSeconds: campaign.runSeconds };
  if (orbit.type !== "elements") return { orbit: planIdealOrbit(orbit, sky), warnings: [] };
  if (!satellites) throw new Error("The element sets have not been read.");
  const planned = await planElements(satellites, sky);
  await loadOrbitCode(planned.orbit);
  return planned;
}
