/** The percentages of time at which the summary and a comparison give levels. */
export const PERCENTS: readonly number[] = [10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001];

/** The percentages of the curves, which include `PERCENTS`. Every run uses the same, so that tables can be joined. */
export const CURVE_PERCENTS: readonly number[] = [
  ...[99, 98, 95, 90, 80, 70, 60, 50, 40, 30, 25, 20, 15, 12, 10],
  ...[0, -1, -2, -3, -4, -5, -6].flatMap((power) =>
    [8, 6, 5, 4, 3, 2.5, 2, 1.5, 1.2, 1].map((digits) => Number(`${digits}e${power}`)),
  ),
];
