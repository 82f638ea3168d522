/** A pass's number is stored in 32 bits. */
export const MAX_PASSES = 2 ** 32 - 1;

/** The length of a campaign whose scenario gives none. */
export const DEFAULT_PASSES = 3000;
