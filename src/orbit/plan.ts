import { ecfToLookAngles, type GeodeticLocation, geodeticToEcf } from "satellite.js";
import { KeyError } from "../errors.js";
import { RAD_PER_DEG } from "../numerics/angles.js";
import type { ResolvedScenario } from "../scenario/resolve.js";
import { planCircular } from "./circular.js";
import { circularMotion } from "./circular-motion.js";
import { planFixed } from "./fixed.js";
import type { Orbit } from "./orbit.js";

const GEOSTATIONARY_RADIUS_KM = 42164.17;

export function planOrbit({ orbit, station, campaign }: ResolvedScenario): Orbit {
  const { latitudeDeg, longitudeDeg, altitudeM } = station.climate;
  const maskDeg = station.minElevationDeg;
  const mask = `the mask of ${maskDeg}°`;
  // Only differences of longitude matter, so the station is put at 0.
  const place: GeodeticLocation = { latitude: latitudeDeg * RAD_PER_DEG, longitude: 0, height: altitudeM / 1000 };

  switch (orbit.type) {
    case "circular": {
      const { x, z } = geodeticToEcf(place);
      const meridian = { latitudeRad: place.latitude, fromAxisKm: x, fromEquatorKm: z };
      const planned = planCircular(circularMotion(meridian, maskDeg, orbit.altitudeKm, orbit.inclinationDeg));
      if (planned) return planned;
      const satellite = `a satellite at ${orbit.altitudeKm} km, inclined by ${orbit.inclinationDeg}°,`;
      const remedy = "Bring the inclination nearer 90°, raise the orbit, or lower station.minElevationDeg.";
      throw new KeyError(["orbit"], `${satellite} never rises above ${mask} at latitude ${latitudeDeg}°. ${remedy}`);
    }
    case "geostationary": {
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
        return planFixed(elevationDeg, look.azimuth / RAD_PER_DEG, look.rangeSat, campaign.runSeconds);
      const found = `at an elevation of ${elevationDeg.toFixed(1)}°, ${elevationDeg < 0 ? "below the horizon" : "too low"}`;
      const remedy = `The station is at longitude ${longitudeDeg}°, latitude ${latitudeDeg}°; west is negative.`;
      throw new KeyError(
        ["orbit", "longitudeDeg"],
        `the satellite stands ${found}, and never rises above ${mask}. ${remedy}`,
      );
    }
    case "fixed": {
      if (orbit.elevationDeg >= maskDeg)
        return planFixed(orbit.elevationDeg, orbit.azimuthDeg, orbit.rangeKm, campaign.runSeconds);
      throw new KeyError(
        ["orbit", "elevationDeg"],
        `${orbit.elevationDeg}° is below ${mask}. Raise it, or lower station.minElevationDeg.`,
      );
    }
  }
}
