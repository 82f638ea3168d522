// The keys of a link's budget.

import * as z from "zod";
import {
  choice,
  filePath,
  group,
  label,
  list,
  mustBe,
  quantity,
  quantityNotIn,
  respelt,
  wholeNumber,
} from "../../base/keys/fields.js";
import { DVB_S2_NAME } from "../../physics/modes/dvb-s2.js";
import { MAX_MODCOD } from "../../physics/modes/modes.js";

const esn0Db = quantity(-40, 60, "dB");
const decibels = (ratio: number): number => Number((10 * Math.log10(ratio)).toFixed(2));

export const modesSchema = list(
  group({
    modcod: wholeNumber(1, MAX_MODCOD).describe("By default, its place in the list, from 1").optional(),
    name: label().optional(),
    bitsPerSymbol: quantity(0.001, 20, "").describe("Of data, after coding"),
    esn0Db: esn0Db.describe("The least at which it carries data"),
  }),
  1,
  MAX_MODCOD,
  "modes",
);

const acm = group({
  table: z
    .union([filePath("a CSV file").overwrite((name) => respelt(name, [DVB_S2_NAME])), modesSchema], {
      error: mustBe(`${DVB_S2_NAME}, the path of a CSV file, or a list of { bitsPerSymbol, esn0Db }`),
    })
    .describe(`${DVB_S2_NAME}, a CSV file of modes, or its rows`)
    .default(DVB_S2_NAME),
  marginDb: quantity(0, 50, "dB").describe("A mode is chosen only this far above its threshold").default(1),
  delayS: quantityNotIn(0, 3600, "s", { milliseconds: (value) => value / 1000 })
    .describe("The age of the Es/N0 by which a mode is chosen")
    .default(1),
});

export const budgetSchema = group(
  {
    eirpDbw: quantityNotIn(-60, 120, "dBW", { watts: decibels }).describe("Toward the receiver, at every elevation"),
    gainOverTemperatureDbPerK: quantity(-60, 80, "dB/K").describe("G/T. On a downlink, T is receiverTemperatureK."),
    symbolRateMbaud: quantityNotIn(1e-6, 1e5, "Mbaud", { baud: (value) => value / 1e6 }),
    direction: choice(["down", "up"]).describe("Only a downlink hears the sky's noise").default("down"),
    lossesDb: quantity(0, 100, "dB", (value) => value < 0 && "A loss is positive.")
      .describe("Fixed ones, such as pointing and implementation")
      .default(0),
    receiverTemperatureK: quantity(10, 1e5, "K", (value) => value > 0 && value < 10 && noiseFigureHint(value))
      .describe("The system's noise temperature without the sky. A downlink needs it.")
      .optional(),
    requiredEsn0Db: esn0Db.describe("For the availability of a link with no ACM").optional(),
    acm: acm.describe("Adaptive coding and modulation; {} takes the defaults").optional(),
  },
  new Map([["requiredEbn0Db", "is not a known key. Give requiredEsn0Db, which is Eb/N0 + 10 log10(bits a symbol)."]]),
).refine(({ direction, receiverTemperatureK }) => direction === "up" || receiverTemperatureK !== undefined, {
  path: ["receiverTemperatureK"],
  error:
    "is missing. A downlink needs its system's noise temperature without the sky, in K. For an uplink, set direction: up.",
});

function noiseFigureHint(figureDb: number): string {
  return `If that is a noise figure in dB, the amplifier alone has ${Math.round(290 * (10 ** (figureDb / 10) - 1))} K.`;
}
