/** Ours against a baseline, both measured in the same run so that the ratio means something on any machine. */
export interface Comparison {
  readonly name: string;
  readonly unit: string;
  readonly ours: number;
  readonly baseline: number;
  /** What the baseline is, in a few words. */
  readonly against: string;
  /** The bound that ours / baseline must meet. */
  readonly goal: { readonly atLeast: number } | { readonly atMost: number };
}

/** Each benchmark file exports one of these as `measure`. */
export type Benchmark = () => Promise<Comparison[]>;
