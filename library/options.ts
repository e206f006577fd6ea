// Checks of what programs pass in, and systems and scenarios as they are written in files.

import { InputError, type Observation, type Rules, type Scenario, type Step } from '../model/vocabulary/index.js';
import { type CallSelection, permittedCalls } from '../properties/harness/formats/call-selection.js';
import {
  applyRules,
  parseRules,
  parseScenario,
  parseSystem,
  readScenario,
  readSystem,
  type SystemFile,
  type SystemInput,
  suggest,
} from '../properties/harness/formats/index.js';
import { callsInCommon, type SelectedRules, selectRules } from '../properties/harness/formats/rules-selection.js';

/** A system as in a file, programs and entries included, or the path of that file. */
export type SystemSource =
  SystemInput | { readonly tasks: readonly object[]; readonly [key: string]: unknown } | string;

/** A scenario as in a file, the path of that file, or a counterexample. */
export type ScenarioSource =
  | Scenario
  | {
      readonly system: Exclude<SystemSource, string>;
      readonly steps: readonly (Step | { readonly op: string; readonly [argument: string]: unknown })[];
      readonly trace?: readonly Partial<Observation>[];
      readonly description?: string;
    }
  | string;

export interface Scope {
  /** Managers (`task`, `semaphore`, `mailbox`, `interrupt`) or calls. */
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  /**
   * TERMES's if absent, or else the system's. Give the choices that differ, or a kernel's name such as `freertos`,
   * which also leaves out the calls that it lacks, or the path of a file.
   */
  readonly rules?: Partial<Rules> | string;
}

export const SCOPE = ['only', 'except', 'rules'] as const;

/** With a misspelt option ignored, a pass would be of another check than the one that was meant. */
export function checkKeys(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new InputError('the options are no object', `Give an object with any of ${known.join(', ')}.`);
  const unknown = Object.keys(options).find((key: string): boolean => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`there is no option '${unknown}'`, suggest(unknown, known));
}

export function checkWhole(name: string, value: number | undefined, min: number, max: number = Infinity): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new InputError(`${name} cannot be ${value}`, `Give a whole number ${range}.`);
}

export function checkSeconds(seconds: number = 1): void {
  if (!(Number.isFinite(seconds) && seconds > 0))
    throw new InputError(`seconds cannot be ${seconds}`, 'Give a number above 0.');
}

export function checkStrings(name: string, list: readonly string[] = []): void {
  if (!Array.isArray(list) || list.some((item: unknown) => typeof item !== 'string'))
    throw new InputError(`${name} is no list of strings`, "Give it as in ['one', 'another'].");
}

export function callsOf({ only, except }: CallSelection): ReturnType<typeof permittedCalls> {
  checkStrings('only', only);
  checkStrings('except', except);
  return permittedCalls({ only, except });
}

/** The rules, and those of the chosen calls that a kernel with these rules has. */
export function scopeOf({ rules, ...selection }: Scope): Partial<SelectedRules> {
  if (rules === undefined) return { calls: callsOf(selection) };
  const selected = typeof rules === 'string' ? selectRules(rules) : { rules: parseRules(rules) };
  return { rules: selected.rules, calls: callsInCommon(callsOf(selection), selected) };
}

export function loadSystem(source: SystemSource, rules?: Rules): SystemFile {
  const file = typeof source === 'string' ? readSystem(source) : parseSystem(source);
  return rules ? { ...file, system: applyRules(file.system, rules) } : file;
}

/** The scenario as kernels get it: with every default, and with calls and names in their proper spelling. */
export function loadScenario(source: ScenarioSource): Scenario {
  if (typeof source === 'string') return readScenario(source);
  if (!('failure' in Object(source))) return parseScenario(source);
  const { system, steps, trace, environment } = source as Scenario;
  return parseScenario({ system, steps, trace, ...(environment && { environment }) });
}
