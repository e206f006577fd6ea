// The package's entry for programs: check a kernel from your own test file.

import { createModelKernel } from './model/kernel.js';
import { InputError, type Kernel, type Rules, type Scenario } from './model/vocabulary/index.js';
import { type RulesScope, scopeUnder } from './properties/checks/rules/scope.js';
import { underRules, verifyWithChoices } from './properties/checks/rules/verify.js';
import type { VerifyResult } from './properties/checks/verify/result.js';
import { type KernelsUnderTest, openSubject, type SubjectSpec, subjectOf } from './properties/checks/verify/subject.js';
import { verifySubject } from './properties/checks/verify/verify.js';
import { permittedCalls } from './properties/harness/formats/call-selection.js';
import { applyRules, parseRules, parseSystem, type SystemInput, suggest } from './properties/harness/formats/index.js';
import { keep, readKept } from './properties/harness/formats/kept.js';
import type { Counterexample } from './properties/harness/lockstep/result.js';
import { formatCounterexample } from './reports/text/failure.js';

export { createReferenceKernel } from './impl/reference/kernel.js';
export type {
  CallName,
  Kernel,
  KernelInstance,
  KernelState,
  LineLevel,
  Observation,
  Return,
  Rules,
  Scenario,
  Status,
  Step,
  System,
} from './model/vocabulary/index.js';
export type { Failure } from './properties/harness/lockstep/result.js';
export type { Counterexample, SystemInput, VerifyResult };
export { InputError };

/** A kernel in this process, or the command of one that speaks the adapter protocol. */
export type Candidate = Kernel | { readonly adapter: string; readonly timeoutSeconds?: number };

export interface VerifyOptions {
  /** Random if absent. */
  readonly seed?: number;
  /** 10,000 if absent, or no limit if `seconds` is given. */
  readonly runs?: number;
  /** Bounds the search; shrinking comes on top. */
  readonly seconds?: number;
  /** Managers (`task`, `semaphore`, `mailbox`, `interrupt`) or calls. */
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  /** Random systems if absent. */
  readonly system?: SystemInput;
  /**
   * TERMES's if absent, or else the system's. Give the choices that differ, or a kernel's name such as `freertos`,
   * which also leaves out the calls that it lacks, or the path of a file, or `auto` to find them by probes.
   */
  readonly rules?: Partial<Rules> | string;
  /** A folder where counterexamples are saved, and from which they are run first next time. */
  readonly keepIn?: string;
}

/**
 * Compares the kernel with the model on random scenarios. `ok` means that none of them showed a difference, which is
 * evidence and not proof. A kernel in this process that never returns cannot be stopped; run it as an adapter.
 */
export async function verifyKernel(kernel: Candidate, options: VerifyOptions = {}): Promise<VerifyResult> {
  checkKeys(options, OPTIONS);
  checkNumbers(options);
  const { seed, runs, seconds, keepIn } = options;
  const given = options.system && parseSystem(options.system).system;
  const chosen =
    typeof options.rules === 'string'
      ? options.rules
      : options.rules === undefined
        ? undefined
        : parseRules(options.rules);
  const permitted = permittedCalls(options);
  const kept = keepIn === undefined ? [] : readKept(keepIn);
  const subject = await open(kernel);
  try {
    const { learned, ...scope }: Partial<RulesScope> =
      chosen === undefined
        ? { calls: permitted }
        : await scopeUnder(chosen, 'adapter' in kernel ? adapterOf(kernel) : kernel, permitted);
    const system = given && scope.rules ? applyRules(given, scope.rules) : given;
    const result = await verifyWithChoices(subject, learned, (suspects: readonly Scenario[], revised?: Rules) =>
      verifySubject(subject, underRules({ seed, runs, seconds, ...scope, system, kept, suspects }, revised)),
    );
    const { counterexample } = result;
    if (counterexample === undefined || keepIn === undefined || counterexample.file) return result;
    return { ...result, counterexample: { file: keep(keepIn, counterexample), ...counterexample } };
  } finally {
    await subject.close();
  }
}

/** As `verifyKernel`, but a fault rejects, with the counterexample as the error's message and `cause`. */
export async function assertKernel(kernel: Candidate, options: VerifyOptions = {}): Promise<VerifyResult> {
  const result = await verifyKernel(kernel, options);
  const { counterexample, seed } = result;
  if (counterexample === undefined) return result;
  throw new Error(`A fault was found (seed ${seed}).\n\n${formatCounterexample(counterexample)}`, {
    cause: counterexample,
  });
}

function adapterOf({ adapter: command, timeoutSeconds }: Exclude<Candidate, Kernel>): SubjectSpec['adapter'] {
  return { command, timeoutMs: timeoutSeconds && 1000 * timeoutSeconds };
}

async function open(kernel: Candidate): Promise<KernelsUnderTest> {
  if ('adapter' in kernel) {
    checkKeys(kernel, ['adapter', 'timeoutSeconds']);
    return openSubject({ adapter: adapterOf(kernel) });
  }
  if (typeof kernel.name === 'string' && kernel.name !== 'model' && typeof kernel.boot === 'function') {
    return subjectOf(createModelKernel(), [kernel]);
  }
  throw new InputError(
    'this is not a kernel',
    "Give { name, boot(system) }, named other than 'model', or { adapter }.",
  );
}

const OPTIONS: readonly (keyof VerifyOptions)[] = [
  'seed',
  'runs',
  'seconds',
  'only',
  'except',
  'system',
  'rules',
  'keepIn',
];

/** With a misspelt option ignored, a pass would be of another check than the one that was meant. */
function checkKeys(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null)
    throw new InputError('the options are no object', 'Give them as in { runs: 100 }.');
  const unknown = Object.keys(options).find((key: string): boolean => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`there is no option '${unknown}'`, suggest(unknown, known));
}

/** A run of no scenarios would pass whatever the kernel does. */
function checkNumbers({ seed = 0, runs = 1, seconds = 1 }: VerifyOptions): void {
  const refuse = (name: string, value: number, remedy: string): never => {
    throw new InputError(`${name} cannot be ${value}`, remedy);
  };
  if (seed >>> 0 !== seed) refuse('seed', seed, `Give a whole number from 0 to ${2 ** 32 - 1}.`);
  if (!Number.isInteger(runs) || runs < 1) refuse('runs', runs, 'Give a whole number of at least 1.');
  if (!(Number.isFinite(seconds) && seconds > 0)) refuse('seconds', seconds, 'Give a number above 0.');
}
