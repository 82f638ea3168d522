// The constants of each link. All links share one path, and differ in their frequency, polarisation and budget.

import { CHECKED } from "./checked/flag";
import { realField } from "./descriptor";
import { mulAdd, over, splat } from "./lanes";

const LIGHT_M_PER_S: f64 = 299792458;

export class Link {
  wavelengthM: f64 = 0;
  /** 20 log10(4π × 1 km / λ) */
  freeSpaceDbAt1Km: f32 = 0;
  /** The rain coefficients. In ITU-R P.838, k and kα are both linear in cos²θ, where θ is the elevation. */
  kAtZenith: f32 = 0;
  kPerCos2: f32 = 0;
  kAlphaAtZenith: f32 = 0;
  kAlphaPerCos2: f32 = 0;
  /** The address of the table of scintillation's σ against 1 / sin θ: see scintillation/strength.ts. */
  sigmaTable: usize = 0;
  /** The address of the link's modes, their number, and the address of each modcod's Mbit/s: see budget/modes.ts. */
  ladder: usize = 0;
  modeCount: i32 = 0;
  modcodRates: usize = 0;

  @inline k(cos2: v128): v128 {
    return mulAdd(cos2, splat(this.kPerCos2), splat(this.kAtZenith));
  }

  @inline alpha(cos2: v128, k: v128): v128 {
    return over(mulAdd(cos2, splat(this.kAlphaPerCos2), splat(this.kAlphaAtZenith)), k);
  }
}

export const links: Link[] = [];

/** k and α are the rain coefficients of ITU-R P.838, for the link's polarisation. */
export enum LinkFields {
  frequencyGhz,
  kAtZenith,
  alphaAtZenith,
  kAtHorizon,
  alphaAtHorizon,
}

/** Returns the link's number. */
export function addLink(descriptor: usize): i32 {
  if (CHECKED) assert(links.length < 32, "A set of links must fit the bits of an int32");
  const frequencyGhz = realField(descriptor, LinkFields.frequencyGhz);
  const kAtZenith = realField(descriptor, LinkFields.kAtZenith);
  const alphaAtZenith = realField(descriptor, LinkFields.alphaAtZenith);
  const kAtHorizon = realField(descriptor, LinkFields.kAtHorizon);
  const alphaAtHorizon = realField(descriptor, LinkFields.alphaAtHorizon);
  const link = new Link();
  link.wavelengthM = LIGHT_M_PER_S / (frequencyGhz * 1e9);
  link.freeSpaceDbAt1Km = <f32>(20 * Math.log10((4 * Math.PI * 1000) / link.wavelengthM));
  link.kAtZenith = <f32>kAtZenith;
  link.kPerCos2 = <f32>(kAtHorizon - kAtZenith);
  link.kAlphaAtZenith = <f32>(kAtZenith * alphaAtZenith);
  link.kAlphaPerCos2 = <f32>(kAtHorizon * alphaAtHorizon - kAtZenith * alphaAtZenith);
  return links.push(link) - 1;
}

export function wavelengthM(link: i32): f64 {
  return links[link].wavelengthM;
}
