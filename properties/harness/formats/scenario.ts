// Looks up the names in a scenario's steps and trace.

import type { Observation, Return, Scenario, Step } from '../../../model/vocabulary/index.js';
import { resolveEnvironment } from './environment.js';
import { FieldError, type Path } from './field-error.js';
import { Names } from './names.js';
import { resolveRace } from './race.js';
import type { ScenarioFields } from './scenario-schema.js';
import { resolveSystem } from './system.js';

export function resolveScenario({
  system: fields,
  steps,
  trace,
  race,
  environment,
  finding,
  description,
}: ScenarioFields): Scenario {
  const { system, design } = resolveSystem(fields, ['system']);
  const names = new Names(system, ['system']);
  if (trace && trace.length !== steps.length) {
    const reason = `the trace has length ${trace.length}, but the steps have length ${steps.length}`;
    throw new FieldError(['trace'], reason, 'Give one observation per step, or leave the trace out.');
  }
  const observed = (each: Observation, index: number): Observation => resolveObservation(each, names, ['trace', index]);
  return {
    system,
    steps: steps.map((step: Step, index: number): Step => names.resolveArguments(step, ['steps', index])),
    ...(finding && { finding: { ...finding, design } }),
    ...(trace && { trace: trace.map(observed) }),
    ...(race && { race: resolveRace(race, { steps, trace }, names) }),
    ...(environment && { environment: resolveEnvironment(environment) }),
    ...(description !== undefined && { description }),
  };
}

function resolveObservation({ running, returns, sign, line }: Observation, names: Names, path: Path): Observation {
  return {
    running: running === null ? null : names.resolve(running, [...path, 'running'], 'task'),
    returns: returns.map(
      (each: Return, index: number): Return => resolveReturn(each, names, [...path, 'returns', index]),
    ),
    ...(sign && { sign }),
    ...(line && { line }),
  };
}

function resolveReturn({ task: written, status, value }: Return, names: Names, path: Path): Return {
  const task = names.resolve(written, [...path, 'task'], 'task');
  if (value === undefined) return { task, status };
  if (typeof value === 'number') return { task, status, value };
  return { task, status, value: names.resolve(value, [...path, 'value'], 'task', 'segment') };
}
