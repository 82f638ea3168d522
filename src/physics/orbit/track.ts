import { RAD_PER_DEG, wrapBearingDeg } from "../../base/numerics/angles.js";

/** A satellite's position and velocity in the station's east, north and up axes, which turn with the Earth. */
export interface State {
  readonly eastKm: number;
  readonly northKm: number;
  readonly upKm: number;
  readonly eastKmPerS: number;
  readonly northKmPerS: number;
  readonly upKmPerS: number;
}

export const rangeKmOf = ({ eastKm, northKm, upKm }: State): number =>
  Math.sqrt(eastKm * eastKm + northKm * northKm + upKm * upKm);

/** The range times its rate of change. */
export const outwardKm2PerSOf = (state: State): number =>
  state.eastKm * state.eastKmPerS + state.northKm * state.northKmPerS + state.upKm * state.upKmPerS;

export const rangeRateKmPerSOf = (state: State): number => outwardKm2PerSOf(state) / rangeKmOf(state);

export const elevationDegOf = ({ eastKm, northKm, upKm }: State): number =>
  Math.atan2(upKm, Math.hypot(eastKm, northKm)) / RAD_PER_DEG;

export const azimuthDegOf = ({ eastKm, northKm }: State): number =>
  wrapBearingDeg(Math.atan2(eastKm, northKm) / RAD_PER_DEG);

/** Which real satellite makes a pass, and when. */
export interface Identity {
  readonly satellite: string;
  readonly catalogNumber: number;
  /** The pass's start, in whole milliseconds since 1970 UTC. */
  readonly startMs: number;
}

/** One pass, as every kind of orbit hands it to the engine. */
export interface Track {
  readonly durationS: number;
  readonly identity?: Identity;
  /** The engine asks for states no further apart than this, and joins them with cubics. */
  readonly waypointSpacingS: number;
  /** The state at a time in seconds from the pass's start. The last waypoint may lie past the pass's end. */
  stateAt(timeS: number): State;
}

/** What is known about an orbit's passes before any is drawn. */
export interface PassOutlook {
  /** null where the satellite never sets. */
  readonly passesPerDay: number | null;
  /** The number of passes after which the sequence repeats; absent if each pass is drawn at random. */
  readonly cyclePasses?: number;
  readonly meanPassS: number;
  readonly longestPassS: number;
  /** A lower bound on the range of every sample. */
  readonly nearestRangeKm: number;
}

/** A station on the WGS-84 ellipsoid, in the plane of its own meridian. */
export interface Meridian {
  readonly latitudeRad: number;
  readonly fromAxisKm: number;
  readonly fromEquatorKm: number;
}
