// What can be seen of a kernel from outside, one observation per step.

/** In the order of their codes, 0 to 7. */
export const STATUSES = ['ok', 'timeout', 'unavailable', 'reset', 'range', 'state', 'overflow', 'denied'] as const;
export type Status = (typeof STATUSES)[number];

/** In the order of their levels, 0 to 2. */
export const LINE_LEVELS = ['off', 'braked', 'on'] as const;
export type LineLevel = (typeof LINE_LEVELS)[number];

export interface Result {
  readonly status: Status;
  /** Only for TS$TOKEN (a name), TS$GPRI (a number) and a received segment (a name). */
  readonly value?: string | number;
}

export interface Return extends Result {
  readonly task: string;
}

/** A key that does not apply is absent, never `undefined`. */
export interface Observation {
  readonly running: string | null;
  /** Each call that returned to its task during the step, in order. */
  readonly returns: readonly Return[];
  readonly sign?: Status;
  readonly line?: LineLevel;
}
