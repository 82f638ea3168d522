// ETSI EN 302 307-1, table 13: normal frames with no pilots, on an ideal Gaussian channel, for a packet error rate of 1e-7.

import type { Mode } from "./modes.js";

export const DVB_S2_NAME = "dvb-s2";

/** In the order of the standard's MODCOD field, from 1. */
const FIGURES: readonly (readonly [name: string, bitsPerSymbol: number, esn0Db: number])[] = [
  ["QPSK 1/4", 0.490243, -2.35],
  ["QPSK 1/3", 0.656448, -1.24],
  ["QPSK 2/5", 0.789412, -0.3],
  ["QPSK 1/2", 0.988858, 1],
  ["QPSK 3/5", 1.188304, 2.23],
  ["QPSK 2/3", 1.322253, 3.1],
  ["QPSK 3/4", 1.487473, 4.03],
  ["QPSK 4/5", 1.587196, 4.68],
  ["QPSK 5/6", 1.654663, 5.18],
  ["QPSK 8/9", 1.766451, 6.2],
  ["QPSK 9/10", 1.788612, 6.42],
  ["8PSK 3/5", 1.779991, 5.5],
  ["8PSK 2/3", 1.980636, 6.62],
  ["8PSK 3/4", 2.228124, 7.91],
  ["8PSK 5/6", 2.478562, 9.35],
  ["8PSK 8/9", 2.646012, 10.69],
  ["8PSK 9/10", 2.679207, 10.98],
  ["16APSK 2/3", 2.637201, 8.97],
  ["16APSK 3/4", 2.966728, 10.21],
  ["16APSK 4/5", 3.165623, 11.03],
  ["16APSK 5/6", 3.300184, 11.61],
  ["16APSK 8/9", 3.523143, 12.89],
  ["16APSK 9/10", 3.567342, 13.13],
  ["32APSK 3/4", 3.703295, 12.73],
  ["32APSK 4/5", 3.951571, 13.64],
  ["32APSK 5/6", 4.11954, 14.28],
  ["32APSK 8/9", 4.397854, 15.69],
  ["32APSK 9/10", 4.453027, 16.05],
];

export const DVB_S2: readonly Mode[] = FIGURES.map(([name, bitsPerSymbol, esn0Db], i) => ({
  modcod: i + 1,
  name,
  bitsPerSymbol,
  esn0Db,
}));
