// The ITU-R digital maps that a climate is made from, under their names in ITU-Rpy's data folder.

/** Percentages of the year for which there are maps of cloud and vapour. */
export const MOISTURE_PERCENTS: readonly number[] = [5, 10, 20, 30, 50, 60, 70, 80, 90, 95, 99];

export interface Layout {
  readonly rows: number;
  readonly columns: number;
  readonly firstLatitudeDeg: number;
  /** The step in latitude, negative if rows run southward. Columns have the same spacing, and run eastward. */
  readonly stepDeg: number;
  readonly firstLongitudeDeg: number;
}

export interface MapFile {
  /** The path within the maps' folder, with forward slashes. */
  readonly name: string;
  readonly layout: Layout;
}

function family(rows: number, columns: number, firstLatitudeDeg: number, stepDeg: number, firstLongitudeDeg: number) {
  const layout = { rows, columns, firstLatitudeDeg, stepDeg, firstLongitudeDeg };
  return (stem: string): MapFile => ({ name: `${stem}.npz`, layout });
}

const rainfallGrid = family(722, 1442, -90.125, 0.25, -180.125);
const era40Grid = family(161, 321, 90, -1.125, 0);
const eraInterimGrid = family(241, 481, -90, 0.75, -180);
const cloudGrid = family(721, 1441, 90, -0.25, 0);

const MONTHS = Array.from({ length: 12 }, (_, month) => String(month + 1).padStart(2, "0"));

export const MAPS = {
  monthlyRainfallMm: MONTHS.map((month) => rainfallGrid(`837/v7_mt_month${month}`)),
  monthlyTemperatureK: MONTHS.map((month) => eraInterimGrid(`1510/v1_t_month${month}`)),
  rainySixHoursPercent: era40Grid("837/esarain_pr6_v5"),
  yearlyRainfallMm: era40Grid("837/esarain_mt_v5"),
  convectiveShare: era40Grid("837/esarain_beta_v5"),
  temperatureK: eraInterimGrid("1510/v1_t_annual"),
  zeroIsothermKm: family(121, 241, 90, -1.5, 0)("839/v4_esa0height"),
  wetRefractivity: eraInterimGrid("453/v13_nwet_annual_50"),
  cloudKgPerM2: MOISTURE_PERCENTS.map((percent) => cloudGrid(`840/v9_l_${percent}`)),
  vapourGPerM3: MOISTURE_PERCENTS.map((percent) => era40Grid(`836/v6_rho_${percent}`)),
  vapourKgPerM2: MOISTURE_PERCENTS.map((percent) => era40Grid(`836/v6_v_${percent}`)),
  vapourScaleHeightKm: MOISTURE_PERCENTS.map((percent) => era40Grid(`836/v6_vsch_${percent}`)),
  groundHeightKm: family(363, 723, 90.5, -0.5, -0.5)("836/v6_topo_0dot5"),
} as const;

export const MAP_FILES: readonly MapFile[] = Object.values(MAPS).flat();
