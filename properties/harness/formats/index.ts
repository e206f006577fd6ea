// System and scenario files, and the same values in memory. Whatever is wrong with one is an `InputError`.

import {
  type ExchangeDeclaration,
  InputError,
  type MailboxDeclaration,
  type Scenario,
  type SegmentDeclaration,
  type SemaphoreDeclaration,
  type SourcePosition,
  type System,
  type TaskDeclaration,
} from '../../../model/vocabulary/index.js';
import { readDocument } from './document.js';
import { FieldError, type Path } from './field-error.js';
import { conform } from './fields.js';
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
