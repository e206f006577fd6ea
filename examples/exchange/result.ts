import type { RunResult } from '../../properties/checks/run/result.js';
import type { Outcome } from './audit.js';
import type { Spread } from './meters.js';

export interface Settings {
  readonly seed: number;
  /** Calls a second while all lines are idle. */
  readonly load: number;
  /** For how long calls begin. The run goes on until the last has ended. */
  readonly seconds: number;
  /** The scanner keeps its full speed, whatever the program tells it. */
  readonly ignoreMargins?: boolean;
  /** Also looks for data races, as `termes run --races` does. */
  readonly races?: boolean;
}

/** These figures cover only the time in which calls begin. */
export interface Overhead {
  /** Shares of the CPU, which add up to 1. `program` is the tasks and the IT routines. */
  readonly nucleus: number;
  readonly program: number;
  readonly idle: number;
  readonly switchesPerSecond: number;
  /** In T-states. */
  readonly tickPeriod: number;
  readonly tickCost: Spread | null;
}

export interface ExchangeResult {
  readonly settings: Settings;
  readonly ok: boolean;
  /** Whatever does not add up, in sentences. */
  readonly discrepancies: readonly string[];
  readonly lines: number;
  readonly trunks: { readonly count: number; readonly mostInUse: number };
  /** `made` is the callers' count, and the rest come from the 8085's records. */
  readonly calls: { readonly made: number; readonly recorded: number } & Readonly<Record<Outcome, number>>;
  /** `made` is the callers' count, `recorded` the sum over the records, and `dropped` the IT routine's own count. */
  readonly events: { readonly made: number; readonly recorded: number; readonly dropped: number };
  /** How often the scanner was told so, and the most events that waited in it. */
  readonly scanner: { readonly braked: number; readonly stopped: number; readonly mostHeld: number };
  /** From lifting the receiver to hearing the tone. */
  readonly dialToneMs: Spread | null;
  readonly overhead: Overhead;
  /** What the 8085 printed, a line for each call. */
  readonly records: readonly string[];
  readonly run: RunResult;
}
