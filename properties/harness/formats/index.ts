// System and scenario files, and the same values in memory. Whatever is wrong with one is an `InputError`.

import { z } from 'zod';
import {
  CALL_NAMES,
  type CallName,
  type ExchangeDeclaration,
  InputError,
  type MailboxDeclaration,
  type Rules,
  rulesOf,
  type Scenario,
  type SegmentDeclaration,
  type SemaphoreDeclaration,
  type SourcePosition,
  type System,
  type TaskDeclaration,
  withRules,
} from '../../../model/vocabulary/index.js';
import { readDocument } from './document.js';
import { FieldError, type Path } from './field-error.js';
import { conform } from './fields.js';
import { checkFit, rulesSchema } from './rules.js';
import { resolveScenario } from './scenario.js';
import { scenarioSchema } from './scenario-schema.js';
import { resolveSystem, type SystemFile } from './system.js';
import { systemSchema } from './system-schema.js';
import { isMap } from './yaml.js';

export { suggest } from './field-error.js';
export { formatScenario } from './format.js';
export type { SystemFile } from './system.js';

type Needing<Fields, Key extends keyof Fields> = Pick<Fields, Key> & Partial<Fields>;

/** A system as one writes it, with the defaults left out. */
export interface SystemInput extends Partial<Pick<System, 'priorities' | 'table' | 'timeChains' | 'clock'>> {
  readonly rules?: Partial<Rules>;
  readonly tasks: readonly Needing<TaskDeclaration, 'name'>[];
  readonly semaphores?: readonly Needing<SemaphoreDeclaration, 'name'>[];
  readonly segments?: readonly SegmentDeclaration[];
  readonly mailboxes?: readonly Needing<MailboxDeclaration, 'name'>[];
  readonly exchanges?: readonly Needing<ExchangeDeclaration, 'name' | 'size' | 'low' | 'high'>[];
}

export function readScenario(file: string): Scenario {
  return read(file, toScenario);
}

/** Takes a system file, or the system of a scenario file. */
export function readSystem(file: string): SystemFile {
  return read(file, toSystemFile);
}

export function parseScenario(value: unknown): Scenario {
  return explained(value, toScenario);
}

export function parseSystem(value: unknown): SystemFile {
  return explained(value, toSystemFile);
}

/** Takes a file of rules, or one that has them under `rules`, or the rules of a system or a scenario. */
export function readRules(file: string): Rules {
  return read(file, toRules);
}

/** Rules that `termes rules` found with only some calls say nothing of the rest. */
export function readProbedCalls(file: string): CallName[] | undefined {
  const schema = z.object({ only: z.array(z.enum(CALL_NAMES)).optional() });
  return read(file, (value: unknown) => conform(schema, value).only);
}

export function parseRules(value: unknown): Rules {
  return explained(value, toRules);
}

/** The system under other rules than its own, if it can have them. */
export function applyRules(system: System, rules: Rules, file?: string): System {
  const locate = file === undefined ? undefined : (): SourcePosition => ({ file });
  explained(system, (): void => checkFit(system, rules, []), locate);
  return withRules(system, rules);
}

function toRules(value: unknown): Rules {
  if (!isMap(value)) return conform(rulesSchema, value);
  if ('tasks' in value || isMap(value.system)) return rulesOf(toSystemFile(value).system);
  return 'rules' in value ? conform(z.object({ rules: rulesSchema }), value).rules : conform(rulesSchema, value);
}

function toScenario(value: unknown): Scenario {
  if (isMap(value) && 'tasks' in value && !('system' in value)) {
    throw new FieldError([], 'this is a system, not a scenario', "Put it under the key 'system', and add 'steps'.");
  }
  return resolveScenario(conform(scenarioSchema, value));
}

function toSystemFile(value: unknown): SystemFile {
  const isScenario = isMap(value) && ('system' in value || 'steps' in value);
  if (isScenario) return resolveSystem(conform(scenarioSchema, { steps: [], ...value }).system, ['system']);
  return resolveSystem(conform(systemSchema, value), []);
}

function read<Value>(file: string, convert: (value: unknown) => Value): Value {
  const { value, lineOf } = readDocument(file);
  return explained(value, convert, (path: Path): SourcePosition => ({ file, line: lineOf(path) }));
}

function explained<Value>(
  value: unknown,
  convert: (value: unknown) => Value,
  locate?: (path: Path) => SourcePosition,
): Value {
  try {
    return convert(value);
  } catch (error) {
    throw error instanceof FieldError ? new InputError(error.reason, error.remedy, locate?.(error.path)) : error;
  }
}
