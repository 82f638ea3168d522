// The built-in sites' figures. They were computed with ITU-Rpy (github.com/inigodelportillo/ITU-Rpy, commit 6d7f35c)
// from the digital maps of ITU-R P.837-7, P.839-4, P.840-9, P.836-6, P.453 and P.1510-1.

import type { Climate } from "./climate.js";

/** Percentages of the year at which `rainMmPerHour` is given. A site's list ends where its rain does. */
export const RAIN_PERCENTS: readonly number[] = [
  0.001, 0.002, 0.003, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5,
];

/** Percentages of the year at which cloud and vapour are given. */
export const MOISTURE_PERCENTS: readonly number[] = [5, 10, 20, 30, 50, 60, 70, 80, 90, 95, 99];

export interface SiteFigures extends Omit<Climate, "rainRates" | "cloudLiquid" | "waterVapour"> {
  readonly rainMmPerHour: readonly number[];
  readonly cloudKgPerM2: readonly number[];
  readonly vapourGPerM3: readonly number[];
  readonly vapourKgPerM2: readonly number[];
}

export const SITE_FIGURES: readonly SiteFigures[] = [
  {
    name: "tampa",
    latitudeDeg: 28,
    longitudeDeg: -82.5,
    altitudeM: 3,
    rainHeightKm: 4.53167,
    temperatureK: 294.957,
    pressureHpa: 1012.89,
    wetRefractivity: 97.1997,
    rainPercent: 3.41764,
    rainMmPerHour: [
      168.542, 131.22, 112.633, 92.2222, 69.2445, 50.9173, 42.0473, 32.5608, 22.2932, 14.5375, 10.9769, 7.36069, 3.7597,
      1.36704, 0.387095,
    ],
    cloudKgPerM2: [0.206, 0.138, 0.084, 0.053, 0.016, 0, 0, 0, 0, 0, 0],
    vapourGPerM3: [21.865, 21.3366, 20.4473, 19.3763, 16.7565, 15.4014, 13.8114, 11.8142, 9.23407, 7.3893, 4.97269],
    vapourKgPerM2: [52.5461, 49.8341, 45.579, 41.5781, 32.6618, 28.4476, 24.1396, 19.3848, 13.6212, 10.3835, 6.50674],
  },
  {
    name: "svalbard",
    latitudeDeg: 78.23,
    longitudeDeg: 15.41,
    altitudeM: 500,
    rainHeightKm: 1.91472,
    temperatureK: 266.028,
    pressureHpa: 954.613,
    wetRefractivity: 19.2665,
    rainPercent: 3.0644,
    rainMmPerHour: [
      22.5117, 17.601, 15.148, 12.4472, 9.39501, 6.94817, 5.75847, 4.4807, 3.08899, 2.02862, 1.5377, 1.03498, 0.527419,
      0.181176, 0.0226423,
    ],
    cloudKgPerM2: [0.212534, 0.14263, 0.0755776, 0.0432, 0.0141136, 0, 0, 0, 0, 0, 0],
    vapourGPerM3: [5.11977, 4.68153, 4.1184, 3.59567, 2.40249, 1.85673, 1.40485, 1.02257, 0.696797, 0.535643, 0.341205],
    vapourKgPerM2: [13.6092, 11.348, 8.90925, 7.22673, 4.70629, 3.68107, 2.8821, 2.161, 1.52611, 1.19519, 0.772462],
  },
  {
    name: "singapore",
    latitudeDeg: 1.35,
    longitudeDeg: 103.82,
    altitudeM: 20,
    rainHeightKm: 4.97245,
    temperatureK: 299.978,
    pressureHpa: 1010.85,
    wetRefractivity: 131.982,
    rainPercent: 4.30718,
    rainMmPerHour: [
      232.61, 183.243, 158.475, 131.101, 99.9925, 74.8753, 62.5835, 49.3028, 34.7094, 23.4532, 18.1794, 12.7149,
      7.09248, 3.15652, 1.47433,
    ],
    cloudKgPerM2: [0.192168, 0.141232, 0.096584, 0.073688, 0.045944, 0.035112, 0.024912, 0.016112, 0, 0, 0],
    vapourGPerM3: [22.2368, 21.8919, 21.47, 21.1463, 20.5692, 20.2656, 19.8938, 19.4386, 18.7333, 18.1493, 17.0662],
    vapourKgPerM2: [59.4221, 57.835, 55.9705, 54.5373, 52.0299, 50.7583, 49.2766, 47.4371, 44.5624, 41.7903, 36.3273],
  },
  {
    name: "white-sands",
    latitudeDeg: 32.54,
    longitudeDeg: -106.61,
    altitudeM: 1460,
    rainHeightKm: 4.744,
    temperatureK: 290.382,
    pressureHpa: 849.754,
    wetRefractivity: 30.4259,
    rainPercent: 0.918481,
    rainMmPerHour: [
      82.5167, 61.5797, 51.3827, 40.4138, 28.4382, 19.2829, 15.0302, 10.6611, 6.22904, 3.20337, 1.96373, 0.856616,
    ],
    cloudKgPerM2: [0.0852608, 0.0450208, 0.0143296, 0, 0, 0, 0, 0, 0, 0, 0],
    vapourGPerM3: [12.3368, 10.4515, 8.03562, 6.43685, 4.50308, 3.9019, 3.44255, 3.00911, 2.53236, 2.17727, 1.60901],
    vapourKgPerM2: [30.3845, 26.9769, 21.0424, 16.2185, 10.2215, 8.60291, 7.27779, 6.08551, 4.79996, 3.98821, 2.81873],
  },
  {
    name: "louvain-la-neuve",
    latitudeDeg: 50.67,
    longitudeDeg: 4.61,
    altitudeM: 160,
    rainHeightKm: 2.43708,
    temperatureK: 283.224,
    pressureHpa: 994.176,
    wetRefractivity: 49.818,
    rainPercent: 6.94568,
    rainMmPerHour: [
      68.9125, 53.9312, 46.4635, 38.2551, 28.9982, 21.5942, 18, 14.1434, 9.94562, 6.74532, 5.26047, 3.73442, 2.1809,
      1.10766, 0.658326, 0.240915,
    ],
    cloudKgPerM2: [0.435362, 0.271882, 0.15068, 0.09804, 0.04008, 0.02232, 0, 0, 0, 0, 0],
    vapourGPerM3: [12.5926, 11.5321, 10.208, 9.20157, 7.4685, 6.66543, 5.93328, 5.20207, 4.29497, 3.57696, 2.422],
    vapourKgPerM2: [28.1452, 25.0239, 21.3869, 18.7927, 14.7903, 12.9111, 11.0593, 9.17868, 7.15577, 5.78623, 3.55648],
  },
];
