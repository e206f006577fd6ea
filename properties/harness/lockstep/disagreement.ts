// Describes a disagreement between kernels: the first field that differs, and which kernels are in the minority.

import { isDeepStrictEqual } from 'node:util';
import type { Difference, Failure } from './result.js';

export interface Opinion {
  readonly kernel: string;
  readonly value: unknown;
}

/** The majority is taken to be right. A tie goes to the earlier kernel, so list the model first. */
export function describeDisagreement(
  kind: 'observation' | 'state',
  step: number,
  opinions: readonly Opinion[],
): Failure {
  const plain = opinions.map(({ kernel, value }: Opinion) => ({ kernel, value: JSON.parse(JSON.stringify(value)) }));
  const groups = plain.map((own: Opinion) => plain.filter(({ value }: Opinion) => isDeepStrictEqual(value, own.value)));
  const majority = groups.reduce((best: Opinion[], group: Opinion[]) => (group.length > best.length ? group : best));
  const blamed = plain.filter((opinion: Opinion) => !majority.includes(opinion)).map(({ kernel }: Opinion) => kernel);
  const difference = firstDifference(plain, []);
  const message = `${blamed.join(' and ')} ${blamed.length === 1 ? 'differs' : 'differ'} in ${difference.path || kind}`;
  const seen = plain.find(({ kernel }: Opinion) => kernel === blamed[0])?.value;
  return { kind, step, blamed, message, difference, ...(kind === 'observation' && { seen }) };
}

function firstDifference(opinions: readonly Opinion[], path: readonly string[]): Difference {
  const values = opinions.map(({ value }: Opinion) => value);
  const key = hasParts(values, path) ? firstDifferingKey(values) : undefined;
  if (key === undefined) {
    return {
      path: path.join('.'),
      values: opinions.map(({ kernel, value }: Opinion) => ({ kernel, value: formatValue(value) })),
    };
  }
  const parts = opinions.map(({ kernel, value }: Opinion) => ({ kernel, value: part(value, key) }));
  return firstDifference(parts, [...path, String(part(parts[0].value, 'name') ?? key)]);
}

/** A queue, a result or a list of returns reads best whole. */
function hasParts(values: readonly unknown[], path: readonly string[]): boolean {
  if (path.at(-1) === 'returns' || (path.length > 2 && path.at(-1) === 'result')) return false;
  return values.every(
    (value: unknown) => isObject(value) && (!Array.isArray(value) || (value.length > 0 && value.every(isObject))),
  );
}

function firstDifferingKey(values: readonly unknown[]): string | undefined {
  return values
    .flatMap((value: unknown) => Object.keys(value as object))
    .find((key: string) => values.some((value: unknown) => !isDeepStrictEqual(part(value, key), part(values[0], key))));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function part(value: unknown, key: string): unknown {
  return isObject(value) ? value[key] : undefined;
}

function formatValue(value: unknown): string {
  if (value === undefined || value === null) return 'none';
  if (Array.isArray(value)) return `[${value.map(formatValue).join(', ')}]`;
  if (!isObject(value)) return String(value);
  if ('status' in value) {
    const result = value.value === undefined ? `${value.status}` : `${value.status} ${value.value}`;
    return 'task' in value ? `${value.task}: ${result}` : result;
  }
  return Object.values(value)
    .filter((field: unknown) => field !== null)
    .map(formatValue)
    .join(' ');
}
