/** The availability for which a run gives its margin, if its scenario names none. */
export const DEFAULT_AVAILABILITY_PERCENT = 99.9;
