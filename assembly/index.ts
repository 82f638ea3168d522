// Everything that TypeScript may call or read. The compiler writes the types of these exports to build/kernels.d.ts.

export { findDownlinkEsn0, findUplinkEsn0, writeSkyTemperatures } from "./budget/esn0";
export { adapt, addLadder, StepFields, setStep, writeThroughputs } from "./budget/modes";
export { divideBytes, FAR_LAG_BYTES, MIDDLE_LAG_BYTES, NEAR_LAG_BYTES } from "./checksum";
export {
  attenuationDb,
  azimuthDeg,
  cloudDb,
  cornerHz,
  cornerHzAt1M,
  cosecant,
  dopplerHz,
  elevationDeg,
  esn0Db,
  freeSpaceDb,
  gasDb,
  modcod,
  movingQuads,
  pathGainDb,
  planColumns,
  quadCornerHzAt1M,
  rainDb,
  rainRateMmPerHour,
  rangeDb,
  rangeKm,
  rangeRateKmPerS,
  reserveColumns,
  scintillationDb,
  scintillationSigmaDb,
  skyTemperatureK,
  stationRainDb,
  throughputMbitPerS,
  timeS,
  whiteNoise,
  xpdDb,
} from "./columns";
export { anchorPatch, openPatch, setGridSpacing } from "./grid/patch";
export { mapPatch, writePatchGauge } from "./grid/rates";
export { measureReach, reachEastKm, reachNorthKm, reachSouthKm, reachWestKm } from "./grid/reach";
export { sweepPatch } from "./grid/sweep";
export { addLink, LinkFields, wavelengthM } from "./links";
export { freeSpaceDbAt, sumLosses, writeLosses } from "./losses";
export { allocate } from "./memory";
export { addWaypoint, WaypointFields } from "./path/arcs";
export { writeAzimuths, writeElevations, writeRanges, writeTimes } from "./path/labels";
export { tracePath } from "./path/look";
export { slantLengthKm } from "./path/slant";
export { peakSample } from "./peak";
export { setGaussianCores } from "./rain/falloff";
export { addCellClass, addPlacedCell, setRainRules } from "./rain/field";
export { mapRain } from "./rain/map";
export { clearRain, sweepRain } from "./rain/sweep";
export { setRainDepth } from "./rain/tracks";
export { GEOMETRY_STREAM, openStream, RAIN_STREAM, selectPass, uniform, WEATHER_STREAM } from "./random";
export { findFilterCorners, writeLinkCorners, writePathCorners } from "./scintillation/corner";
export { setDeepenFades } from "./scintillation/deepening";
export { filterNoise } from "./scintillation/filter";
export { drawNoise } from "./scintillation/noise";
export { addSigmaTable, findSigmas, growSigmasInRain, SIGMA_ROWS, sigmaRowSine } from "./scintillation/strength";
export { writeDopplers, writeXpds } from "./signal";
export { keepBest, recallBest, selectStation } from "./stations";
export { addBandBorder, findStretches, wholePassRow } from "./tallies/bands";
export {
  COMPLETE_FADES_ROW,
  FADE_ROWS,
  FadeFields,
  LENGTH_BIN_COUNT,
  lengthBinFloor,
  TRUNCATED_FADES_ROW,
  tallyFades,
} from "./tallies/fades";
export { BIN_COUNT, binFloor } from "./tallies/histogram";
export { LevelFields, tallyLevels } from "./tallies/levels";
export { CHUNK_COUNTS, PACKED_CHUNK_WORDS, packCounts } from "./tallies/pack";
export { FIRST_MODE_ROW, NO_DATA_ROW, SeriesFields, tallyModes, tallySeries } from "./tallies/series";
export { SlopeFields, tallySlopes } from "./tallies/slopes";
export {
  addRainSpectrum,
  addScintillationSpectrum,
  frequencyCount,
  planSpectra,
  rainSegments,
} from "./tallies/spectrum";
export { setWind } from "./wind";
