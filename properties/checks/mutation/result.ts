/** What a mutant faces, in this order: the searches of `verify` and of `races`, and the bounds of `timing`. */
export type Check = 'verify' | 'races' | 'timing';

export type Operator = 'drop' | 'condition' | 'register' | 'constant' | 'operation';

export interface Kill {
  readonly by: Check;
  /** The failure, in one line. */
  readonly message: string;
  /** Steps of generated scenarios up to the one that failed; 0 is the first boot. Only from `verify`. */
  readonly steps?: number;
  /** Injections up to the one that failed. Only from `races`. */
  readonly injections?: number;
  /** The steps of the counterexample after greedy shrinking. A broken bound has none. */
  readonly shrunk?: number;
}

/** Lines of a source file, and what stands in their place. */
export interface Change {
  readonly file: string;
  /** The first of them, from 1. */
  readonly line: number;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface Verdict {
  /** Absent if it survived. */
  readonly kill?: Kill;
  /** The harness itself failed on this mutant, which therefore counts as a survivor. */
  readonly error?: string;
}

export interface MechanicalResult extends Verdict {
  /** Such as `SF_TAKE+4:drop`: a label, the instructions after it, and what was done. */
  readonly id: string;
  readonly operator: Operator;
  readonly file: string;
  readonly line: number;
  /** Such as `JZ LK_OK -> JNZ LK_OK` or `drop INX H`. */
  readonly description: string;
  /** Why it is on record as behaving like the nucleus itself. */
  readonly equivalent?: string;
}

export interface NamedFault {
  readonly id: string;
  readonly description: string;
  /** The kernel in which the fault was reported, and the report's address. */
  readonly project: string;
  readonly source: string;
  /** Why the fault cannot exist in TERMES as it was reported. The mutant is then its nearest relative. */
  readonly adapted?: string;
}

export interface NamedResult extends NamedFault, Verdict {
  readonly changes: readonly Change[];
  /** Steps until a trace differed, with states and contracts ignored as they are for an adapter; null if none did. */
  readonly observed: number | null;
}

export interface MutateResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  /** Why it is not `ok`, a sentence each. */
  readonly shortfalls: readonly string[];
  readonly seed: number;
  readonly seconds: number;
  readonly selection: 'sample' | 'all' | 'chosen';
  /** What each mutant had to survive. The unchanged nucleus passed it first. */
  readonly battery: {
    readonly scenarios: number;
    readonly steps: number;
    readonly injections: number;
    readonly timing: boolean;
  };
  /** The mechanical mutants that there are. */
  readonly population: number;
  /** The mechanical mutants that were run: all that assemble count, equivalent ones too. */
  readonly total: number;
  readonly killed: number;
  /** `killed / total`; null if none was run. */
  readonly score: number | null;
  readonly threshold: number;
  /** Those of `mutants` that were not killed. */
  readonly survivors: readonly MechanicalResult[];
  readonly mutants: readonly MechanicalResult[];
  /** The ids of mechanical mutants that do not assemble, and so count for nothing. */
  readonly unassembled: readonly string[];
  readonly named: readonly NamedResult[];
}
