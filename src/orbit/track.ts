/** Where the satellite is, seen from the station and turning with the Earth. */
export interface State {
  readonly eastKm: number;
  readonly northKm: number;
  readonly upKm: number;
  readonly eastKmPerS: number;
  readonly northKmPerS: number;
  readonly upKmPerS: number;
}

/** One pass, as every kind of orbit hands it to the engine. */
export interface Track {
  readonly durationS: number;
  /** The engine asks for states no further apart than this, and joins them with cubics. */
  readonly knotSpacingS: number;
  /** At a time from the pass's start. The last knot may lie past its end. */
  stateAt(timeS: number): State;
}

/** What is known about an orbit's passes before any is drawn. */
export interface PassOutlook {
  /** null where the satellite never sets. */
  readonly passesPerDay: number | null;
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
