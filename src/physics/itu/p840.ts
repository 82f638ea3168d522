// ITU-R P.840-9: attenuation by cloud and fog.

const LIQUID_TEMPERATURE_K = 273.75;

/**
 * Zenith attenuation per kg/m² of liquid water, from the double-Debye permittivity. Divide by sin θ for a slant path.
 */
export function cloudDbPerKgPerM2(frequencyGhz: number): number {
  const y = 300 / LIQUID_TEMPERATURE_K - 1;
  const epsilon0 = 77.66 + 103.3 * y;
  const epsilon1 = 0.0671 * epsilon0;
  const epsilon2 = 3.52;
  const principalGhz = 20.2 - 146 * y + 316 * y ** 2;
  const principalRatio = frequencyGhz / principalGhz;
  const secondaryRatio = principalRatio / 39.8;

  const principal = (epsilon0 - epsilon1) / (1 + principalRatio ** 2);
  const secondary = (epsilon1 - epsilon2) / (1 + secondaryRatio ** 2);
  const real = principal + secondary + epsilon2;
  const imaginary = principal * principalRatio + secondary * secondaryRatio;

  const rayleigh = (0.819 * frequencyGhz) / (imaginary * (1 + ((2 + real) / imaginary) ** 2));
  const correction =
    0.1522 * Math.exp(-((frequencyGhz + 23.9589) ** 2) / 3299.1) +
    11.51 * Math.exp(-((frequencyGhz - 219.2096) ** 2) / 2.7595e6) -
    10.4912;
  return rayleigh * correction;
}
