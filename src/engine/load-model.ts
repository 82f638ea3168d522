// Loads the kernels with everything that is constant over a campaign.

import { apertureAveraging, scintillationSigmaDb } from "../physics/itu/p618.js";
import { rainCoefficients } from "../physics/itu/p838.js";
import { newDescriptor } from "./descriptor.js";
import type { Kernels } from "./kernels.js";
import type { LinkModel } from "./model.js";
import { type BudgetModel, type ChannelModel, sampleCount } from "./model.js";

/**
 * Scintillation's σ at one elevation. It is P.618's or, given a structure constant, Tatarskii's:
 * σ² = 23.17 Cn² k^(7/6) z^(11/6) g².
 */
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
    const step = { modcod, thresholdDb: esn0Db, marginDb, mbitPerS: bitsPerSymbol * symbolRateMbaud };
    kernels.setStep(link, i + 1, newDescriptor(kernels, "StepFields", step));
  });
}

/** Reserves columns for the longest pass. Returns the size of WASM memory in bytes, which then hardly grows. */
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

/** Tells the kernels a link's wavelength and rain coefficients, and returns the link's number. */
export function addLink(kernels: Kernels, { frequencyGhz, tiltDeg }: LinkModel): number {
  const { k: kAtZenith, alpha: alphaAtZenith } = rainCoefficients(frequencyGhz, 90, tiltDeg);
  const { k: kAtHorizon, alpha: alphaAtHorizon } = rainCoefficients(frequencyGhz, 0, tiltDeg);
  const fields = { frequencyGhz, kAtZenith, alphaAtZenith, kAtHorizon, alphaAtHorizon };
  return kernels.addLink(newDescriptor(kernels, "LinkFields", fields));
}

/** `rainOnlyLinks` are numbered after the model's links, and get only a column of rain attenuation. */
export function loadModel(kernels: Kernels, model: ChannelModel, rainOnlyLinks: readonly LinkModel[]): void {
  for (const linkModel of model.links) {
    const { frequencyGhz, budget } = linkModel;
    const link = addLink(kernels, linkModel);
    const sigmasDb = Array.from({ length: kernels.SIGMA_ROWS.value }, (_, row) =>
      sigmaDb(kernels, model, link, frequencyGhz, kernels.sigmaRowSine(row)),
    );
    const address = kernels.addSigmaTable(link);
    new Float32Array(kernels.memory.buffer, address, sigmasDb.length).set(sigmasDb);
    if (budget) loadModes(kernels, link, budget);
  }
  for (const linkModel of rainOnlyLinks) addLink(kernels, linkModel);

  kernels.setDeepenFades(model.turbulence.deepenFades ?? false);
  kernels.setRainDepth(model.rainDepthKm);
  reserveColumns(
    kernels,
    [...model.links, ...rainOnlyLinks],
    model.stations.length,
    sampleCount(model.orbit.longestPassS, model.sampleRateHz),
  );
}
