// Users' compilers read this file's types, so it must not reach the engine's.

export interface Progress {
  readonly passesDone: number;
  readonly passes: number;
  /** Link time simulated so far. Both count what a resumed run had done before. */
  readonly linkSecondsDone: number;
}

export interface Watch {
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as the run starts, and whenever more parts are done. */
  onProgress?: (progress: Progress) => void;
}
