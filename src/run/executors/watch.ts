// The public types for progress and cancellation. Users' compilers read this file, so it must not import the engine's.

export interface Progress {
  readonly passesDone: number;
  readonly passes: number;
  /** The link time simulated so far. Like `passesDone`, it includes the work done before a run was resumed. */
  readonly linkSecondsDone: number;
}

export interface Watch {
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as the run starts, and whenever more parts are done. */
  onProgress?: (progress: Progress) => void;
}
