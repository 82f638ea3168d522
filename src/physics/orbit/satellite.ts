// Propagates a satellite by SGP4, as a station sees it. SGP4's axes are TEME; polar motion and UT1 - UTC are ignored.

import {
  checkForDecay,
  geodeticToEcf,
  gstime,
  json2satrec,
  type PositionAndVelocity,
  type SatRec,
  sgp4,
} from "satellite.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import { MS_PER_DAY, SECONDS_PER_DAY } from "../../base/numerics/time.js";
import type { Place } from "../climate/climate.js";
import type { ElementSet } from "./element-set.js";
import type { Meridian, State } from "./track.js";

const JULIAN_DAY_OF_1970 = 2440587.5;

/** The rate of Greenwich mean sidereal time, by which TEME turns into the Earth's axes. */
export const SIDEREAL_RAD_PER_S = 7.2921158553e-5;

/** Run backward, or with negative drag, SGP4 lets an orbit grow without end. Beyond this `tempa` it means nothing. */
const MOST_GROWTH = 1.1;

/** A station's position, and the origin of time: every `timeS` is in seconds from `startMs`. */
export interface Viewpoint extends Meridian {
  readonly longitudeRad: number;
  readonly startMs: number;
}

export function meridianOf({ latitudeDeg, altitudeM }: Place): Meridian {
  const latitudeRad = latitudeDeg * RAD_PER_DEG;
  const { x, z } = geodeticToEcf({ latitude: latitudeRad, longitude: 0, height: altitudeM / 1000 });
  return { latitudeRad, fromAxisKm: x, fromEquatorKm: z };
}

export class Satellite {
  readonly record: SatRec;
  /** The element set's epoch, in seconds from the viewpoint's start. */
  readonly epochS: number;
  private readonly startMeridianRad: number;
  private readonly sinLatitude: number;
  private readonly cosLatitude: number;

  constructor(
    set: ElementSet,
    readonly viewpoint: Viewpoint,
  ) {
    // Fields are listed, as spreading the set takes longer than all of SGP4's set-up. SGP4 uses none of the last five.
    this.record = json2satrec({
      NORAD_CAT_ID: set.NORAD_CAT_ID,
      EPOCH: set.EPOCH,
      MEAN_MOTION: set.MEAN_MOTION,
      ECCENTRICITY: set.ECCENTRICITY,
      INCLINATION: set.INCLINATION,
      RA_OF_ASC_NODE: set.RA_OF_ASC_NODE,
      ARG_OF_PERICENTER: set.ARG_OF_PERICENTER,
      MEAN_ANOMALY: set.MEAN_ANOMALY,
      BSTAR: set.BSTAR,
      OBJECT_NAME: "",
      OBJECT_ID: "",
      ELEMENT_SET_NO: 0,
      MEAN_MOTION_DOT: 0,
      MEAN_MOTION_DDOT: 0,
    });
    const startDay = JULIAN_DAY_OF_1970 + viewpoint.startMs / MS_PER_DAY;
    this.epochS = (this.record.jdsatepoch - startDay) * SECONDS_PER_DAY;
    this.startMeridianRad = gstime(startDay) + viewpoint.longitudeRad;
    this.sinLatitude = Math.sin(viewpoint.latitudeRad);
    this.cosLatitude = Math.cos(viewpoint.latitudeRad);
  }

  /** The position and velocity in TEME. undefined if SGP4 fails, whether or not it reports an error. */
  propagate(timeS: number): PositionAndVelocity | undefined {
    const { record } = this;
    const result = sgp4(record, (timeS - this.epochS) / 60);
    if (!result || checkForDecay(record) || record.tempa > MOST_GROWTH) return undefined;
    return Number.isFinite(result.position.x + result.velocity.x) ? result : undefined;
  }

  stateAt(timeS: number): State | undefined {
    const result = this.propagate(timeS);
    return result && this.seen(timeS, result);
  }

  /** Converts a TEME position and velocity to the station's east, north and up axes. */
  seen(timeS: number, { position, velocity }: PositionAndVelocity): State {
    const { sinLatitude, cosLatitude, viewpoint } = this;
    // Rotate into axes that turn with the Earth, with the station at longitude 0.
    const meridianRad = this.startMeridianRad + SIDEREAL_RAD_PER_S * timeS;
    const sin = Math.sin(meridianRad);
    const cos = Math.cos(meridianRad);
    const x = position.x * cos + position.y * sin;
    const y = position.y * cos - position.x * sin;
    const vx = velocity.x * cos + velocity.y * sin + SIDEREAL_RAD_PER_S * y;
    const dx = x - viewpoint.fromAxisKm;
    const dz = position.z - viewpoint.fromEquatorKm;
    return {
      eastKm: y,
      northKm: dz * cosLatitude - dx * sinLatitude,
      upKm: dx * cosLatitude + dz * sinLatitude,
      eastKmPerS: velocity.y * cos - velocity.x * sin - SIDEREAL_RAD_PER_S * x,
      northKmPerS: velocity.z * cosLatitude - vx * sinLatitude,
      upKmPerS: vx * cosLatitude + velocity.z * sinLatitude,
    };
  }

  /** The station's direction from the Earth's centre, in SGP4's axes. */
  stationDirection(timeS: number): { x: number; y: number; z: number } {
    const { fromAxisKm, fromEquatorKm } = this.viewpoint;
    const radiusKm = Math.sqrt(fromAxisKm * fromAxisKm + fromEquatorKm * fromEquatorKm);
    const meridianRad = this.startMeridianRad + SIDEREAL_RAD_PER_S * timeS;
    const level = fromAxisKm / radiusKm;
    return { x: level * Math.cos(meridianRad), y: level * Math.sin(meridianRad), z: fromEquatorKm / radiusKm };
  }

  /** The satellite's angular rate about the Earth's centre at perigee, from the elements at its epoch. */
  get fastestRadPerS(): number {
    const { no, ecco } = this.record;
    return ((no / 60) * Math.sqrt(1 + ecco)) / (1 - ecco) ** 1.5;
  }
}
