/** The equatorial radius of WGS-84. */
export const EARTH_RADIUS_KM = 6378.137;
export const EARTH_GM_KM3_PER_S2 = 398600.4418;
