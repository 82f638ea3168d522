// Everything that src/engine/ may call or read. The compiler writes the types, to build/kernels.d.ts.

export {
  attenuationDb,
  azimuthDeg,
  cloudDb,
  cornerHz,
  elevationDeg,
  fallingDbPerS,
  freeSpaceDb,
  gasDb,
  pathGainDb,
  rainDb,
  rainRateMmPerHour,
  rangeKm,
  rangeRateKmPerS,
  reserveColumns,
  risingDbPerS,
  scintillationDb,
  scintillationSigmaDb,
  timeS,
  whiteNoise,
} from "./columns";
export { addKnot } from "./geometry";
export { maxElevationDeg, peakSample, writeAzimuths, writeElevations, writeTimes } from "./labels";
export { addLink, wavelengthM } from "./links";
export { freeSpaceDbAt, sumLosses } from "./losses";
export { allocate } from "./memory";
export { addCellClass, addPlacedCell, setRainRules } from "./rain/field";
export { mapRain } from "./rain/map";
export { clearRain, sweepRain } from "./rain/sweep";
export { GEOMETRY_STREAM, openStream, selectPass, uniform, WEATHER_STREAM } from "./random";
export { findLinkCorners, findPathCorners } from "./scintillation/corner";
export { designFilters, filterNoise } from "./scintillation/filter";
export { drawNoise } from "./scintillation/noise";
export { addSigmaTable, findSigmas, growSigmasInRain, SIGMA_ROWS, sigmaRowSine } from "./scintillation/strength";
export { slantLengthKm } from "./slant";
export { addBandBorder, findStretches, tallyByBand } from "./tallies/bands";
export { LENGTH_BIN_COUNT, lengthBinFloor, tallyFades, tallyOutage } from "./tallies/fades";
export { BIN_COUNT, binFloor } from "./tallies/histogram";
export { CHUNK_COUNTS, packCounts } from "./tallies/pack";
export { findFadeSlopes, tallySlopes } from "./tallies/slopes";
export { addRainSpectrum, addScintillationSpectrum, planSpectra, rainSegments } from "./tallies/spectrum";
