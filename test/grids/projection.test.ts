// The formulas are those of Snyder, "Map projections: a working manual". They go from the ground to the map, and the
// reader must find the way back.

import { expect, test } from "vitest";
import { DEG } from "../reference/path.js";
import { gridText } from "../support/grids.js";
import { expectNear } from "../support/helpers.js";
import { auxText, readGridAmong } from "./support.js";

const [A, E2] = [6378137, 6.69437999014e-3];
const US_FOOT = 1200 / 3937;
const { sin, cos, tan, log, sqrt, PI } = Math;

/** The radius of a parallel, and the radius of curvature of a meridian, both over A. */
const parallel = (deg) => cos(deg * DEG) / sqrt(1 - E2 * sin(deg * DEG) ** 2);
const meridian = (deg) => (1 - E2) / (1 - E2 * sin(deg * DEG) ** 2) ** 1.5;
/** Snyder's t, on which all the conformal projections are built. */
const t = (deg, e = sqrt(E2)) =>
  tan(PI / 4 - (deg * DEG) / 2) * ((1 + e * sin(deg * DEG)) / (1 - e * sin(deg * DEG))) ** (e / 2);

/** Each gives a point in metres on the map, and the map's scale there across and down. */
const webMercator = (deg) => ({
  y: -A * log(t(deg, 0)),
  across: 1 / parallel(deg),
  down: 1 / (cos(deg * DEG) * meridian(deg)),
});
const mercator = (deg, k0) => ({ y: -A * k0 * log(t(deg)), across: k0 / parallel(deg) });
const polar = (deg, trueDeg) => {
  const radius = (parallel(trueDeg) * t(deg)) / t(trueDeg);
  return { y: -A * radius, across: radius / parallel(deg) };
};
const lambert = (deg) => {
  const n = log(parallel(30) / parallel(60)) / log(t(30) / t(60));
  const radius = (at) => (parallel(30) / n) * (t(at) / t(30)) ** n;
  return { y: A * (radius(40) - radius(deg)), across: (n * radius(deg)) / parallel(deg) };
};
const south = (point) => ({ ...point, y: -point.y });

const GEOGCS = `GEOGCS["G",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`;
const wkt1 = (name, parameters = {}, unit = 1, more = "") =>
  `PROJCS["P",${GEOGCS},PROJECTION["${name}"],${Object.entries(parameters)
    .map(([key, value]) => `PARAMETER["${key}",${value}],`)
    .join("")}UNIT["unit",${unit}]${more}]`;
const DEGREE = 'ANGLEUNIT["degree",0.0174532925199433]';
const DATUM = 'DATUM["D",ELLIPSOID["WGS 84",6378137,298.257223563,LENGTHUNIT["metre",1]]]';
const wkt2 = (method, angle, deg) => `PROJCRS["P",
  BASEGEOGCRS["G",${DATUM}],
  CONVERSION["C",METHOD["${method}"],PARAMETER["${angle}",${deg},${DEGREE}]],
  CS[Cartesian,2],AXIS["(E)",east,ORDER[1],LENGTHUNIT["metre",1]],AXIS["(N)",north,ORDER[2],LENGTHUNIT["metre",1]]]`;
const arcInfo = (name, unit, ...lines) =>
  [`Projection    ${name}`, "Zunits NO", `Units ${unit}`, "Xshift 0.0", "Parameters", ...lines].join("\r\n");

const WEB = wkt1("Mercator_Auxiliary_Sphere", { Standard_Parallel_1: 0, Auxiliary_Sphere_Type: 0 });
const UTM = { False_Easting: 500000, Central_Meridian: 9, Scale_Factor: 0.9996, Latitude_Of_Origin: 0 };
const CONE = { Standard_Parallel_1: 30, Standard_Parallel_2: 60, Latitude_Of_Origin: 40 };

const gridAt = (x, y, cell, cells = 2) => {
  const header = `xllcorner ${x - (cells * cell) / 2}\nyllcorner ${y - (cells * cell) / 2}\ncellsize ${cell}`;
  return gridText({ columns: cells, rows: cells, header }, () => 1.5);
};
const read = (grid, prj, keys = {}) => readGridAmong({ "g.asc": grid, "g.prj": prj }, keys);

test.each([
  ["ESRI's Web Mercator", WEB, webMercator(60)],
  ["Web Mercator, south and past the date line", WEB, { ...webMercator(-45), x: 2.1e7 }],
  [
    "OGC's Web Mercator",
    wkt1("Mercator_1SP", {}, 1, ',EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +nadgrids=@null +wktext"]'),
    webMercator(60),
  ],
  [
    "Web Mercator in WKT 2",
    wkt2("Popular Visualisation Pseudo Mercator", "Latitude of natural origin", 0),
    webMercator(60),
  ],
  ["Web Mercator by its code", "epsg:3857\n", webMercator(60)],
  ["Mercator with a scale factor", wkt1("Mercator_1SP", { scale_factor: 0.9 }), mercator(50, 0.9)],
  ["Mercator true at 41°", wkt1("Mercator", { Standard_Parallel_1: -41 }), mercator(-20, parallel(41))],
  [
    "the same in WKT 2",
    wkt2("Mercator (variant B)", "Latitude of 1st standard parallel", 41),
    mercator(20, parallel(41)),
  ],
  [
    "the same in ArcInfo's words",
    arcInfo("MERCATOR", "METERS", "0", "40 30 0.0", "0", "0"),
    mercator(20, parallel(40.5)),
  ],
  ["ESRI's north polar", wkt1("Stereographic_North_Pole", { Standard_Parallel_1: 60 }), polar(47, 60)],
  ["ESRI's south polar", wkt1("Stereographic_South_Pole", { Standard_Parallel_1: -71 }), south(polar(50, 71))],
  ["OGC's polar", wkt1("Polar_Stereographic", { latitude_of_origin: 60 }), polar(47, 60)],
  ["polar in WKT 2", wkt2("Polar Stereographic (variant B)", "Latitude of standard parallel", 60), polar(47, 60)],
  [
    "WKT 2 that states its units only once",
    `PROJCRS["P",BASEGEOGCRS["G",${DATUM},UNIT["degree",0.0174532925199433]],
      CONVERSION["C",METHOD["Polar Stereographic (variant B)"],
        PARAMETER["Latitude of standard parallel",60],PARAMETER["False easting",3000]],
      CS[Cartesian,2],AXIS["(E)",south,MERIDIAN[90]],AXIS["(N)",south,MERIDIAN[180]],UNIT["kilometre",1000]]`,
    { ...polar(47, 60), x: 3e6, unit: 1000 },
  ],
  ["polar in kilometres", "+proj=stere +lat_0=90 +lat_ts=60 +units=km", { ...polar(47, 60), unit: 1000 }],
  ["ArcInfo's polar", arcInfo("POLAR", "METERS", "10 0 0", "-60 0 0 /* true scale", "0", "0"), south(polar(47, 60))],
  ["the pole itself", wkt1("Stereographic", { Scale_Factor: 0.97, Latitude_Of_Origin: 90 }), { y: 0, across: 0.97 }],
  ["Lambert in feet", wkt1("Lambert_Conformal_Conic", CONE, 0.3048), { ...lambert(46), unit: 0.3048 }],
  [
    "ArcInfo's Lambert, whose false easting is in metres",
    arcInfo("LAMBERT", "FEET", "30 0 0", "60 0 0", "-96 0 0", "40 0 0", "3000000.0", "0.0"),
    { ...lambert(46), x: 3e6, unit: US_FOOT },
  ],
  [
    "UTM, far outside its zone",
    wkt1("Transverse_Mercator", UTM),
    { x: 1.5e6, y: 0, across: 0.9996 * Math.cosh(1e6 / (0.9996 * A * sqrt(1 - E2))) },
  ],
  ["plate carrée", `+proj=eqc +R=${A}`, { y: A * 40 * DEG, across: 1 / parallel(40), down: 1 / meridian(40) }],
])("cells have their size on the ground in %s", async (_, prj, { x = 0, y, across, down = across, unit = 1 }) => {
  const { columnKm, rowKm, warnings } = await read(gridAt(x / unit, y / unit, 2000 / unit), prj);
  expectNear(columnKm, 2 / across, 1e-4);
  expectNear(rowKm, 2 / down, 1e-4);
  expect(warnings).toEqual([]);
});

test.each([
  ["UTM", wkt1("Transverse_Mercator", UTM), gridAt(410000, 5210000, 700)],
  ["ArcInfo's southern UTM", "Projection UTM\nZone 56\nUnits METERS\nYshift 10000000\n", gridAt(4e5, 6.2e6, 700)],
  ["degrees", GEOGCS, gridAt(-82, 28, 0.01)],
  [
    "degrees in WKT 2",
    `GEOGCRS["G",${DATUM},CS[ellipsoidal,2],AXIS["lat",north],AXIS["lon",east],${DEGREE}]`,
    gridAt(278, 28, 0.01),
  ],
  ["ArcInfo's degrees", arcInfo("GEOGRAPHIC", "DD"), gridAt(-82, 28, 0.01)],
])("a grid in %s is exactly the same with its .prj as without", async (_, prj, grid) => {
  expect(await read(grid, prj)).toEqual(await readGridAmong({ "g.asc": grid }));
});

test.each([
  ["US feet", arcInfo("STATEPLANE", "FEET"), gridAt(2e6, 6e5, 3937), 1.2],
  ["ArcInfo's units to a metre", arcInfo("UTM", "0.001"), gridAt(500, 5000, 2), 2],
  ["kilometres", wkt1("Azimuthal_Equidistant", { Latitude_Of_Origin: 52 }, 1000), gridAt(30, 40, 0.1), 0.1],
  ["a radar's own plane", 'LOCAL_CS["radar",UNIT["kilometre",1000]]', gridAt(0, 0, 1), 1],
  ["metres, however few", wkt1("Transverse_Mercator", UTM), gridAt(5e5, 5e6, 10), 0.01],
  ["a quarter of a degree", GEOGCS, gridAt(0, 0, 0.25), (A * 0.25 * DEG) / 1000],
  ["seconds of arc", arcInfo("GEOGRAPHIC", "DS"), gridAt(0, 216000, 36), (A * parallel(60) * 0.01 * DEG) / 1000],
])("a .prj settles a cellsize in %s", async (_, prj, grid, columnKm) => {
  expect(await read(grid, prj)).toMatchObject({ columnKm: expect.closeTo(columnKm, 9), warnings: [] });
});

test("the projection may be in the .aux.xml, but a .prj comes first, and rain.cellSizeKm before both", async () => {
  const files = { "g.asc": gridAt(0, webMercator(60).y, 2000), "g.asc.aux.xml": auxText("", `<SRS>${WEB}</SRS>`) };
  expectNear((await readGridAmong(files)).columnKm, 2 * parallel(60), 1e-6);
  expect((await readGridAmong({ ...files, "g.prj": 'LOCAL_CS["L",UNIT["metre",1]]' })).columnKm).toBe(2);
  const overridden = await readGridAmong({ ...files, "g.prj": "nonsense" }, { cellSizeKm: 3 });
  expect(overridden).toMatchObject({ columnKm: 3, rowKm: 3, warnings: [] });
});

test.each([
  [wkt1("Winkel_II", {}, 0.3048), gridAt(0, 0, 1000), 0.3048, 'The projection "Winkel_II" in g.prj is not understood.'],
  [arcInfo("BIPOLAR", "FEET"), gridAt(0, 0, 3937), 1.2, 'The projection "bipolar" in g.prj is not understood.'],
  [arcInfo("LAMBERT", "METERS", "30 0 0"), gridAt(0, 0, 1000), 1, "is not understood."],
  [arcInfo("UTM", "CUBITS"), gridAt(0, 0, 1000), 1, "is not understood."],
  [WEB.slice(0, 150), gridAt(0, 0, 1000), 1, "The projection in g.prj is not understood."],
  ["", gridAt(0, 0, 1000), 1, "is not understood."],
  ["EPSG:2056", gridAt(0, 0, 1000), 1, "is not understood."],
  [GEOGCS, gridAt(4e5, 5e6, 1000), 1, "do not fit the projection in g.prj."],
  [WEB, gridAt(0, 0, 0.01), (A * 0.01 * DEG) / 1000, "do not fit the projection in g.prj."],
  [WEB, "ncols 2\nnrows 2\ncellsize 1000\n1 1 1 1", 1, "do not fit the projection in g.prj."],
])(
  "a projection that cannot be followed gets a warning, with the size that was taken: %#",
  async (prj, grid, km, problem) => {
    const { columnKm, warnings } = await read(grid, prj);
    expectNear(columnKm, km, 1e-9);
    expect(warnings).toEqual([
      expect.stringContaining(`${problem} The cells of g.asc are taken to be ${km.toPrecision(3)} by`),
    ]);
    expect(warnings[0]).toContain("rain.cellSizeKm");
  },
);

test("with neither a projection nor a likely unit, the refusal names both", async () => {
  await expect(read(gridAt(0, 0, 1), "?")).rejects.toThrow(/kilometres or metres\. The projection .* not understood/);
});

test("cells that vary much across a grid, or lean, get a warning", async () => {
  const warningsOf = async (...given) => (await read(...given)).warnings;
  // 1000 km south of 60° N on this map is 55.2° N, and cos 55.2° / cos 60° = 1.14.
  expect(await warningsOf(gridAt(0, webMercator(60).y, 5e4, 41), WEB)).toEqual([expect.stringContaining("up to 14 %")]);
  // cos 55° / cos 45° = 0.81
  const inDegrees = await readGridAmong({ "g.asc": gridAt(0, 45, 0.125, 161) });
  expect(inDegrees.warnings).toEqual([expect.stringContaining("up to 19 %")]);
  // The meridian at 90° leans by atan(π/2 × sin 30°) at 30° N.
  const sinusoidal = gridAt((A * PI * cos(30 * DEG)) / 2, A * 30 * DEG, 1000);
  expect(await warningsOf(sinusoidal, `+proj=sinu +R=${A}`)).toEqual([expect.stringContaining("lean by 38°")]);
});
