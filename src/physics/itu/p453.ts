// ITU-R P.453-14: water vapour and the refractive index.

export function vapourPressureHpa(vapourGPerM3: number, temperatureK: number): number {
  return (vapourGPerM3 * temperatureK) / 216.7;
}

/** N_wet, the wet term of the refractivity. */
export function wetRefractivity(vapourGPerM3: number, temperatureK: number): number {
  const vapourHpa = vapourPressureHpa(vapourGPerM3, temperatureK);
  return (72 * vapourHpa) / temperatureK + (3.75e5 * vapourHpa) / temperatureK ** 2;
}
