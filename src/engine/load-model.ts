// Hands the kernels what stays the same for the whole campaign.

import { apertureAveraging, scintillationSigmaDb } from "../physics/itu/p618.js";
import { rainCoefficients } from "../physics/itu/p838.js";
import type { Kernels } from "./kernels.js";
import { type BudgetModel, type ChannelModel, sampleCount } from "./model.js";

/** σ at one elevation: P.618's or, from a structure constant, Tatarskii's σ² = 23.17 Cn² k^(7/6) z^(11/6) g². */
function sigmaDb(
  kernels: Kernels,
  model: ChannelModel,
  link: number,
  frequencyGhz: number,
  sinElevation: number,
): number {
  const { heightKm, structureConstant } = model.turbulence;
  const averaging = apertureAveraging(frequencyGhz, sinElevation, model.antenna, 1000 * heightKm);
  if (structureConstant === undefined) {
    return scintillationSigmaDb(frequencyGhz, sinElevation, model.atmosphere.wetRefractivity, averaging);
  }
  const wavenumberPerM = (2 * Math.PI) / kernels.wavelengthM(link);
  const distanceM = 1000 * kernels.slantLengthKm(heightKm, sinElevation);
  return Math.sqrt(23.17 * structureConstant * wavenumberPerM ** (7 / 6) * distanceM ** (11 / 6)) * averaging;
}

function loadModes(kernels: Kernels, link: number, { modes, marginDb, symbolRateMbaud }: BudgetModel): void {
  kernels.addLadder(link, modes.length);
  modes.forEach(({ modcod, esn0Db, bitsPerSymbol }, i) => {
    kernels.setStep(link, i + 1, modcod, esn0Db, marginDb, bitsPerSymbol * symbolRateMbaud);
  });
}

/** Returns the size of the kernels' memory, which will then hardly grow. */
export function reserveColumns(
  kernels: Kernels,
  links: readonly { readonly budget?: unknown }[],
  stations: number,
  longestPassSamples: number,
): number {
  const withBudgets = links.some(({ budget }) => budget);
  kernels.planColumns(stations, withBudgets);
  kernels.reserveColumns(longestPassSamples, links.length);
  return kernels.memory.buffer.byteLength;
}

export function loadModel(kernels: Kernels, model: ChannelModel): void {
  for (const { frequencyGhz, tiltDeg, budget } of model.links) {
    const zenith = rainCoefficients(frequencyGhz, 90, tiltDeg);
    const horizon = rainCoefficients(frequencyGhz, 0, tiltDeg);
    const link = kernels.addLink(frequencyGhz, zenith.k, zenith.alpha, horizon.k, horizon.alpha);
    const sigmasDb = Array.from({ length: kernels.SIGMA_ROWS.value }, (_, row) =>
      sigmaDb(kernels, model, link, frequencyGhz, kernels.sigmaRowSine(row)),
    );
    const address = kernels.addSigmaTable(link);
    new Float32Array(kernels.memory.buffer, address, sigmasDb.length).set(sigmasDb);
    if (budget) loadModes(kernels, link, budget);
  }

  kernels.setRainDepth(model.rainDepthKm);
  reserveColumns(
    kernels,
    model.links,
    model.stations.length,
    sampleCount(model.orbit.longestPassS, model.sampleRateHz),
  );
}
