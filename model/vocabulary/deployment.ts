// What a system file says beyond the rules: how `build` turns the system into an EPROM image.
// A field that the file leaves out is absent, as its default is the builder's to choose.

export interface TaskDeployment {
  readonly name: string;
  /** The symbol at which the task starts. */
  readonly entry?: string;
  /** Passed to the entry as ADDRESS arguments: numbers or symbols. */
  readonly params?: readonly (number | string)[];
  /** Bytes for the task's own use; the nucleus adds what it needs. */
  readonly stack?: number;
}

export interface SegmentDeployment {
  readonly name: string;
  /** Bytes of payload. */
  readonly size?: number;
}

export interface ExchangeDeployment {
  readonly name: string;
  /** The symbols of the routines that are called when the line falls and rises. */
  readonly disable?: string;
  readonly enable?: string;
}

/** Its lists run parallel to those of the `System` that it comes with. */
export interface Deployment {
  readonly tickMs?: number;
  readonly romSize?: number;
  /** The symbol of each IT routine. */
  readonly interrupts?: { readonly rst65?: string; readonly rst55?: string };
  readonly tasks: readonly TaskDeployment[];
  readonly segments: readonly SegmentDeployment[];
  readonly exchanges: readonly ExchangeDeployment[];
}
