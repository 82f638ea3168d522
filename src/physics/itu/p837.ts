// ITU-R P.837: how often each rain rate is exceeded, from the figures of its maps.

import jStat from "jstat";

/** The percentage of the average year for which a rain rate is exceeded. At 0 mm/h, the percentage with any rain. */
export type PercentAbove = (mmPerHour: number) => number;

/** The standard deviation of ln R in edition 7. */
export const SIGMA_LN_RATE = 1.26;

const DAYS_IN_MONTH = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const MOST_RAIN_PERCENT = 70;

export interface Month {
  readonly rainfallMm: number;
  readonly temperatureK: number;
}

/** Edition 7, annex 1: the rain rate is lognormal within each month. `months` begins with January. */
export function monthlyRain(months: readonly Month[]): PercentAbove {
  const terms = months.map(({ rainfallMm, temperatureK }, i) => {
    const days = DAYS_IN_MONTH[i] ?? 0;
    const meanMmPerHour = Math.max(
      0.5874 * Math.exp(0.0883 * Math.max(temperatureK - 273.15, 0)),
      ((100 / MOST_RAIN_PERCENT) * rainfallMm) / (24 * days),
    );
    const percent = (100 * rainfallMm) / (24 * days * meanMmPerHour);
    return { yearPercent: (days * percent) / 365.25, lnMedian: Math.log(meanMmPerHour) - 0.7938 };
  });
  return (mmPerHour) =>
    terms.reduce((total, { yearPercent, lnMedian }) => {
      const share = mmPerHour > 0 ? jStat.normal.cdf((lnMedian - Math.log(mmPerHour)) / SIGMA_LN_RATE, 0, 1) : 1;
      return total + yearPercent * share;
    }, 0);
}

/** Editions 5 and 6, annex 1, from Pr6, M_T and β of the ERA-40 maps. */
export function yearlyRain(rainySixHoursPercent: number, rainfallMm: number, convectiveShare: number): PercentAbove {
  const p0 = -rainySixHoursPercent * Math.expm1((-0.0079 * (1 - convectiveShare) * rainfallMm) / rainySixHoursPercent);
  if (!(p0 > 0)) return () => 0;
  const b = rainfallMm / (21797 * p0);
  const c = 26.02 * b;
  return (mmPerHour) => p0 * Math.exp((-1.09 * mmPerHour * (1 + b * mmPerHour)) / (1 + c * mmPerHour));
}
