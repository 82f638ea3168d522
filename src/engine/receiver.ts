// Applies a link's budget to the channel: Es/N0 at each sample, and the mode that the link then uses.

import { at } from "../base/numerics/arrays.js";
import type { Channel } from "./channel.js";
import type { BudgetModel } from "./model.js";
import type { After, Series } from "./pass.js";

/** A series whose Es/N0 column is also filled, and its column of modes if the budget has any. */
export interface Reception extends After<"budget"> {
  readonly series: Series;
  readonly budget: BudgetModel;
}

export class Receiver {
  private last: Reception | undefined;

  constructor(private readonly channel: Channel) {}

  /** Applies the link's budget once per series, however many observers ask. Returns undefined if there is no budget. */
  receive(series: Series): Reception | undefined {
    if (this.last?.series === series) return this.last;
    const { kernels, model } = this.channel;
    const { link, zenithGasDb, zenithCloudDb } = series;
    const { budget } = at(model.links, link);
    if (!budget) return undefined;

    const { losslessDb, receiverTemperatureK, modes, delaySamples } = budget;
    const at1KmDb = losslessDb - kernels.freeSpaceDbAt(link, 1);
    if (receiverTemperatureK === undefined) kernels.findUplinkEsn0(at1KmDb);
    else kernels.findDownlinkEsn0(at1KmDb, link, zenithGasDb + zenithCloudDb, receiverTemperatureK);
    if (modes.length > 0) kernels.adapt(link, delaySamples);
    this.last = { series, budget } as Reception;
    return this.last;
  }

  /** Fills the column of throughput, which only a link with ACM has. */
  writeThroughputs({ series, budget }: Reception): void {
    if (budget.hasAcm) this.channel.kernels.writeThroughputs(series.link);
  }
}
