/** The fields of an OMM (CCSDS 502.0) that SGP4 needs, under that standard's names and in its units. */
export interface ElementSet {
  readonly OBJECT_NAME: string;
  readonly NORAD_CAT_ID: number;
  /** ISO 8601 in UTC, to the microsecond. */
  readonly EPOCH: string;
  readonly MEAN_MOTION: number;
  readonly ECCENTRICITY: number;
  readonly INCLINATION: number;
  readonly RA_OF_ASC_NODE: number;
  readonly ARG_OF_PERICENTER: number;
  readonly MEAN_ANOMALY: number;
  readonly BSTAR: number;
}

/** The set's epoch, to the millisecond. */
export const epochMs = ({ EPOCH }: ElementSet): number => Date.parse(EPOCH);

/** The satellites that a scenario chose, and the window of time in which their passes are found. */
export interface Satellites {
  /** One element set for each satellite, by rising catalogue number. */
  readonly sets: readonly ElementSet[];
  /** The window's start, in whole milliseconds since 1970. */
  readonly startMs: number;
  readonly days: number;
}

export const nameAndNumber = ({ OBJECT_NAME, NORAD_CAT_ID }: ElementSet): string =>
  OBJECT_NAME === String(NORAD_CAT_ID) ? OBJECT_NAME : `${OBJECT_NAME} (${NORAD_CAT_ID})`;
