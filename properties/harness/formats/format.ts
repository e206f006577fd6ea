// A scenario as JSON that people can read and edit: one object, step or observation to a line.

import type { Scenario } from '../../../model/vocabulary/index.js';
import { withDesign } from './design.js';
import { isMap } from './yaml.js';

export function formatScenario({ description, system, environment, steps, trace, race, finding }: Scenario): string {
  const whole = finding ? withDesign(system, finding.design) : system;
  const claim = finding && { ...finding, design: undefined };
  return `${spread({ description, system: whole, environment, steps, trace, race, finding: claim }, '')}\n`;
}

function spread(value: unknown, indent: string): string {
  const inner = `${indent}  `;
  if (Array.isArray(value) && isMap(value[0])) {
    return `[\n${value.map((item: unknown): string => inner + JSON.stringify(item)).join(',\n')}\n${indent}]`;
  }
  if (!isMap(value)) return JSON.stringify(value);
  const keys = Object.keys(value).filter((key: string): boolean => value[key] !== undefined);
  return `{\n${keys.map((key: string): string => `${inner}"${key}": ${spread(value[key], inner)}`).join(',\n')}\n${indent}}`;
}
