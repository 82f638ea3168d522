// ITU-R P.676-12: attenuation by oxygen and water vapour.

import { vapourPressureHpa } from "./p453.js";
import { OXYGEN_LINES, VAPOUR_LINES } from "./p676-lines.js";

// The lines as objects. Planning sums over them before V8 has optimised anything, and arrays are then slow to take apart.
const OXYGEN = OXYGEN_LINES.map(([lineGhz, a1, a2, a3, a4, a5, a6]) => ({ lineGhz, a1, a2, a3, a4, a5, a6 }));
const VAPOUR = VAPOUR_LINES.map(([lineGhz, b1, b2, b3, b4, b5, b6]) => ({ lineGhz, b1, b2, b3, b4, b5, b6 }));

export interface Air {
  /** The total pressure less the water vapour's. */
  readonly dryPressureHpa: number;
  readonly temperatureK: number;
  readonly vapourGPerM3: number;
}

function lineShape(f: number, lineGhz: number, widthGhz: number, interference: number): number {
  const below = lineGhz - f;
  const above = lineGhz + f;
  return (
    (f / lineGhz) *
    ((widthGhz - interference * below) / (below ** 2 + widthGhz ** 2) +
      (widthGhz - interference * above) / (above ** 2 + widthGhz ** 2))
  );
}

/** Annex 1: the sum over the oxygen lines, with the dry continuum. */
export function oxygenDbPerKm(f: number, air: Air): number {
  const p = air.dryPressureHpa;
  const e = vapourPressureHpa(air.vapourGPerM3, air.temperatureK);
  const x = 300 / air.temperatureK;
  const broadening = 1e-4 * (p + e) * x ** 0.8;

  const debyeGhz = 5.6 * broadening;
  const debye = 6.14e-5 / (debyeGhz * (1 + (f / debyeGhz) ** 2));
  const nitrogen = (1.4e-12 * p * x ** 1.5) / (1 + 1.9e-5 * f ** 1.5);
  const continuum = f * p * x ** 2 * (debye + nitrogen);

  const xCubed = x ** 3;
  const lines = OXYGEN.reduce((sum, { lineGhz, a1, a2, a3, a4, a5, a6 }) => {
    const strength = a1 * 1e-7 * p * xCubed * Math.exp(a2 * (1 - x));
    const widthGhz = a3 * 1e-4 * (p * x ** (0.8 - a4) + 1.1 * e * x);
    return sum + strength * lineShape(f, lineGhz, Math.sqrt(widthGhz ** 2 + 2.25e-6), (a5 + a6 * x) * broadening);
  }, 0);
  return 0.182 * f * (lines + continuum);
}

/** Annex 1: the sum over the water vapour lines. */
export function vapourDbPerKm(f: number, air: Air): number {
  const p = air.dryPressureHpa;
  const e = vapourPressureHpa(air.vapourGPerM3, air.temperatureK);
  const x = 300 / air.temperatureK;
  const xTo3Point5 = x ** 3.5;
  const lines = VAPOUR.reduce((sum, { lineGhz, b1, b2, b3, b4, b5, b6 }) => {
    const strength = b1 * 0.1 * e * xTo3Point5 * Math.exp(b2 * (1 - x));
    const widthGhz = b3 * 1e-4 * (p * x ** b4 + b5 * e * x ** b6);
    const dopplerWidthGhz = 0.535 * widthGhz + Math.sqrt(0.217 * widthGhz ** 2 + (2.1316e-12 * lineGhz ** 2) / x);
    return sum + strength * lineShape(f, lineGhz, dopplerWidthGhz, 0);
  }, 0);
  return 0.182 * f * lines;
}

/** Annex 2, table 3: c_i and f_i. */
const OXYGEN_HEIGHT_LINES: readonly (readonly [number, number])[] = [
  [0.1597, 118.750334],
  [0.1066, 368.498246],
  [0.1325, 424.76302],
  [0.1242, 487.249273],
  [0.0938, 715.392902],
  [0.1448, 773.83949],
  [0.1374, 834.145546],
];

/** Annex 2: the equivalent height of oxygen. */
function oxygenHeightKm(f: number, air: Air): number {
  const r = (air.dryPressureHpa + vapourPressureHpa(air.vapourGPerM3, air.temperatureK)) / 1013.25;
  const t1 = (5.104 / (1 + 0.066 * r ** -2.3)) * Math.exp(-(((f - 59.7) / (2.87 + 12.4 * Math.exp(-7.9 * r))) ** 2));
  const t2 = OXYGEN_HEIGHT_LINES.reduce(
    (sum, [c, lineGhz]) => sum + (c * Math.exp(2.12 * r)) / ((f - lineGhz) ** 2 + 0.025 * Math.exp(2.2 * r)),
    0,
  );
  const t3 =
    (((0.0114 * f) / (1 + 0.14 * r ** -2.6)) * (15.02 * f ** 2 - 1353 * f + 5.333e4)) /
    (f ** 3 - 151.3 * f ** 2 + 9629 * f - 6803);
  const heightKm =
    (6.1 * (0.7832 + 0.00709 * (air.temperatureK - 273.15)) * (1 + t1 + t2 + t3)) / (1 + 0.17 * r ** -1.1);
  return f < 70 ? Math.min(heightKm, 10.7 * r ** 0.3) : heightKm;
}

/** Annex 2: the zenith attenuation by a column of water vapour. */
export function zenithVapourDb(f: number, vapourKgPerM2: number, stationHeightKm: number): number {
  if (vapourKgPerM2 < 0.01) return 0;
  const vapourGPerM3 = vapourKgPerM2 / 2.38;
  const air = { dryPressureHpa: 845, vapourGPerM3, temperatureK: 14 * Math.log(0.22 * vapourGPerM3) + 3 + 273.15 };
  const lossDb = (0.0176 * vapourKgPerM2 * vapourDbPerKm(f, air)) / vapourDbPerKm(20.6, air);
  if (f < 20) return lossDb;

  const a =
    0.2048 * Math.exp(-(((f - 22.43) / 3.097) ** 2)) +
    0.2326 * Math.exp(-(((f - 183.5) / 4.096) ** 2)) +
    0.2073 * Math.exp(-(((f - 325) / 3.651) ** 2)) -
    0.1113;
  const b = 8.741e4 * Math.exp(-0.587 * f) + 312.2 * f ** -2.38 + 0.723;
  return lossDb * (a * Math.min(Math.max(stationHeightKm, 0), 4) ** b + 1);
}

/** Annex 2: the zenith attenuation by gases at f GHz. Divide by sin θ for an elevation θ of 5° or more. */
export function zenithGasDb(f: number, air: Air, vapourKgPerM2: number, stationHeightKm: number): number {
  return oxygenDbPerKm(f, air) * oxygenHeightKm(f, air) + zenithVapourDb(f, vapourKgPerM2, stationHeightKm);
}
