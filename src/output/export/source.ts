// The types that connect the readers of a run's tables to the export formats.

import type { Column, Rows } from "../../base/columns/column.js";

/** What an export needs to know about a pass, which the sample columns may not say. */
export interface PassInfo {
  readonly index: number;
  /** The number of samples for each link at each station. */
  readonly samples: number;
  /** The satellite's name, if the run used element sets. */
  readonly satellite: string | undefined;
}

/** Consecutive rows of one pass, station and link. */
export interface Stretch {
  readonly pass: PassInfo;
  readonly count: number;
}

/** A block of selected rows. It is never empty. */
export interface Chunk extends Rows {
  /** For samples, the stretches that make up the rows, in order. Empty for other tables. */
  readonly stretches: readonly Stretch[];
}

/** The selected rows of a table, which each format turns into bytes. */
export interface Source {
  readonly columns: readonly Column[];
  /** The number of rows in all the chunks together. */
  readonly rowCount: number;
  readonly chunks: AsyncIterable<Chunk>;
}

/** A file's bytes, in pieces. A piece's memory may be reused once the next piece is requested. */
export type Bytes = AsyncGenerator<Uint8Array, void>;
