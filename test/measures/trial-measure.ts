// A statistic that the product lacks, to stand for one that a later release adds.

import { column } from "../../src/base/columns/column.js";
import { CONDITIONAL, withInterval } from "../../src/base/columns/curves.js";
import { LINK } from "../../src/base/columns/samples.js";
import { Distribution } from "../../src/measures/estimators/distribution.js";
import { intervalCells, rounded } from "../../src/measures/estimators/estimate.js";
import { exceedanceOf, levelFigures } from "../../src/measures/estimators/figures.js";
import { PERCENTS } from "../../src/measures/estimators/percents.js";
import { MEASURES } from "../../src/measures/list.js";
import { defineMeasure } from "../../src/measures/measure.js";

const columns = [LINK, column("percent", "float64", "%", ""), ...withInterval("loss", "db", "dB", ""), CONDITIONAL];

const trial = defineMeasure({
  id: "trial",
  summaryKeys: { scintillation: Array.isArray },
  statistics: { scintillation_db: { unit: "dB" } },
  tables: { scintillation: { file: "scintillation", columns } },
  layout: (allocate) => ({ loss: allocate.tally("loss", { isCompared: true }), passes: allocate.sums("passes", 1) }),
  observer({ loss, passes }, counting) {
    const count = counting.columnCounter(loss);
    return () => {
      count(counting.kernels.scintillationDb.value);
      counting.memory.addToSum(passes.start, 1);
    };
  },
  read(layout, { totals }) {
    const loss = exceedanceOf(new Distribution(totals, layout.loss));
    const cells = intervalCells("loss", "db");
    return {
      summary: () => ({ scintillation: PERCENTS.map((percent) => ({ percent, db: rounded(loss.at(percent).value) })) }),
      curves: () => ({ scintillation: PERCENTS.map((percent) => ({ percent, ...cells(loss.at(percent)) })) }),
      figures: () => levelFigures("scintillation_db", loss),
    };
  },
});

/** Lists the trial first, so that every other histogram moves. Only this thread sees it. */
export async function withTrial(work) {
  MEASURES.unshift(trial);
  try {
    return await work();
  } finally {
    MEASURES.shift();
  }
}
