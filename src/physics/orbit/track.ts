import { RAD_PER_DEG, wrapBearingDeg } from "../../base/numerics/angles.js";

/** Where the satellite is, seen from the station and turning with the Earth. */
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

/** Which real satellite a pass is of, and when. */
export interface Identity {
  readonly satellite: string;
  readonly catalogNumber: number;
  /** Since 1970, in UTC. A whole number. */
  readonly startMs: number;
}

/** One pass, as every kind of orbit hands it to the engine. */
export interface Track {
  readonly durationS: number;
  readonly identity?: Identity;
  /** The engine asks for states no further apart than this, and joins them with cubics. */
  readonly waypointSpacingS: number;
  /** At a time from the pass's start. The last waypoint may lie past its end. */
  stateAt(timeS: number): State;
}

/** What is known about an orbit's passes before any is drawn. */
export interface PassOutlook {
  /** null where the satellite never sets. */
  readonly passesPerDay: number | null;
  /** The number of passes after which they come round again; absent where each is drawn anew. */
  readonly cyclePasses?: number;
  readonly meanPassS: number;
  readonly longestPassS: number;
  /** No sample is nearer. */
  readonly nearestRangeKm: number;
}

/** A station on the WGS-84 ellipsoid, in the plane of its own meridian. */
export interface Meridian {
  readonly latitudeRad: number;
  readonly fromAxisKm: number;
  readonly fromEquatorKm: number;
}
