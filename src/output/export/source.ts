import type { Column, Rows } from "../../base/columns/column.js";

/** What the samples do not say of their pass, or need not. */
export interface PassInfo {
  readonly index: number;
  /** On each link, at each station. */
  readonly samples: number;
  /** With real satellites. */
  readonly satellite: string | undefined;
}

/** Neighbouring rows of one pass, station and link. */
export interface Stretch {
  readonly pass: PassInfo;
  readonly count: number;
}

/** Never empty. */
export interface Chunk extends Rows {
  /** For samples, these cover the rows in order. Other tables have none. */
  readonly stretches: readonly Stretch[];
}

/** The selected rows of a table, which each format turns into bytes. */
export interface Source {
  readonly columns: readonly Column[];
  /** Of all the chunks together. */
  readonly rowCount: number;
  readonly chunks: AsyncIterable<Chunk>;
}

/** A file, in pieces. A piece's memory may be used again once the next is asked for. */
export type Bytes = AsyncGenerator<Uint8Array, void>;
