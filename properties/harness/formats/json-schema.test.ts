// Generates docs/schema/ from the zod schemas. After changing one, run: npx vitest run cli/input --update

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { readSystem } from './index.js';
import { scenarioSchema } from './scenario-schema.js';
import { systemSchema } from './system-schema.js';

type Node = Record<string, unknown>;

const HEXADECIMAL = { type: 'string', pattern: '^(0[xX][0-9a-fA-F]+|[0-9][0-9a-fA-F]*[hH])$' };

const anyCase = (op: string) =>
  [...op.replace('$', '')].map((letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);

/** zod cannot describe what is normalised before it looks: numbers in hexadecimal, and other spellings of an op. */
function withSpellings(key: string, node: unknown): unknown {
  const { type, const: op, description, default: fallback, ...rest } = Object(node) as Node;
  if (key === 'op') return { anyOf: [{ const: op }, { type, pattern: `^${anyCase(String(op)).join('\\$?')}$` }] };
  if (type !== 'integer' || /^\d+$/.test(key)) return node;
  return { description, default: fallback, anyOf: [{ type, ...rest }, HEXADECIMAL] };
}

/** A key that means the same in many operations is defined once. */
function withReferences(schema: Node): Node {
  const text = JSON.stringify(schema);
  const definitions: Node = {};
  const refer = (key: string, node: unknown) => {
    const written = `"${key}":${JSON.stringify(node)}`;
    if (!Object(node).description || text.split(written).length <= 3) return node;
    definitions[key] ??= node;
    return written === `"${key}":${JSON.stringify(definitions[key])}` ? { $ref: `#/definitions/${key}` } : node;
  };
  return { ...JSON.parse(JSON.stringify(schema, refer)), definitions };
}

function layOut(node: unknown, indent: string): string {
  const line = JSON.stringify(node);
  if (line.length <= 160 || typeof node !== 'object') return line;
  const isList = Array.isArray(node);
  const rows = Object.entries(Object(node)).map(
    ([key, child]) => `${indent}  ${isList ? '' : `"${key}": `}${layOut(child, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${rows.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

function generate(title: string, schema: z.ZodType): string {
  const generated = JSON.stringify(
    { title, ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) },
    withSpellings,
  );
  // Not every validator knows Unicode property escapes.
  const portable = generated.replaceAll('\\\\P{Cc}', '[^\\\\u0000-\\\\u001f]');
  return `${layOut(withReferences(JSON.parse(portable)), '')}\n`;
}

const SCHEMAS = {
  system: generate('TERMES system', systemSchema),
  scenario: generate('TERMES scenario', scenarioSchema),
};

describe('the JSON Schemas', () => {
  const ajv = new Ajv({ code: { optimize: false } });
  const isSystem = ajv.compile(JSON.parse(SCHEMAS.system));
  const isScenario = ajv.compile(JSON.parse(SCHEMAS.scenario));

  it.each(Object.entries(SCHEMAS))('are current: %s', async (name, text) => {
    await expect(text).toMatchFileSnapshot(`../../../docs/schema/${name}.schema.json`);
  });

  it('accept every example, as the reader does', () => {
    const files = readdirSync('examples', { recursive: true, encoding: 'utf8' }).filter((file) =>
      /\.(json|yaml)$/.test(file),
    );
    const examples = files.map((file) => ({ file, value: load(readFileSync(join('examples', file), 'utf8')) as Node }));
    const ours = examples.filter(({ value }) => value.system ?? value.tasks);
    expect(ours.length).toBeGreaterThanOrEqual(20);
    for (const { file, value } of ours) {
      const validate = value.system ? isScenario : isSystem;
      expect(validate(value) || validate.errors, file).toBe(true);
      expect(readSystem(join('examples', file)).system.tasks).not.toHaveLength(0);
    }
  });

  it.each([
    [true, { op: 'tsDlay', ticks: '1FH' }],
    [false, { op: 'TS$DLAY', ticks: 65536 }],
    [false, { op: 'TS$DLAY', until: 1 }],
    [false, { op: 'TS$DELAY', ticks: 1 }],
  ])('say %s of the step %j', (valid, step) => {
    expect(isScenario({ system: { tasks: [{ name: 'a' }] }, steps: [step] })).toBe(valid);
  });
});
