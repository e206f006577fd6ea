// Generates docs/schema/ from the zod schemas. After changing one, run: npx vitest run json-schema --update

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { CALL_NAMES } from '../../../model/vocabulary/index.js';
import { parseScenario, readSystem } from './index.js';
import { scenarioSchema } from './scenario-schema.js';
import { systemSchema } from './system-schema.js';

type Node = Record<string, unknown>;

const NUMERAL = {
  type: 'string',
  pattern: '^\\s*(0[xX][0-9a-fA-F]+|[0-9][0-9a-fA-F]*[hH]|[+-]?[0-9]+(\\.[0-9]*)?([eE][+-]?[0-9]+)?)\\s*$',
};

const anyCase = (word: string) =>
  [...word].map((char) => (/[a-z]/i.test(char) ? `[${char.toUpperCase()}${char.toLowerCase()}]` : `[${char}]`));
const spellingsOfOp = (op: string) => `^[\\s$]*${anyCase(op.replaceAll('$', '')).join('\\$*')}[\\s$]*$`;
const mapValues = (map: unknown, change: (node: Node, key: string) => unknown) =>
  Object.fromEntries(Object.entries(map as Node).map(([key, node]) => [key, change(node as Node, key)]));

/** The node, or any of the others. What an editor shows stays outside. */
function or({ description, default: fallback, ...node }: Node, ...others: Node[]): Node {
  const own = node.anyOf && Object.keys(node).length === 1 ? (node.anyOf as Node[]) : [node];
  return { description, default: fallback, anyOf: [...own, ...others] };
}

/** zod cannot describe what the reader normalises before it looks, so that is added here. */
function widened(node: Node): Node {
  const { type, properties, items, additionalProperties, oneOf, anyOf, ...rest } = node;
  const choices = (oneOf ?? anyOf) as Node[] | undefined;
  if (choices?.every((choice) => Object(choice.properties).op?.const)) return { ...rest, ...byOp(choices) };
  if (choices) return { ...rest, anyOf: choices.map(widened) };
  if (items) return { ...node, items: widened(items as Node) };
  if (type === 'object') {
    const required = (node.required ?? []) as string[];
    const field = (value: Node, key: string) =>
      required.includes(key) ? widened(value) : or(widened(value), { type: 'null' });
    return {
      ...node,
      properties: properties && mapValues(properties, field),
      additionalProperties: additionalProperties && widened(additionalProperties as Node),
    };
  }
  if (type === 'integer' || type === 'number') return or(node, NUMERAL);
  const words = type === 'boolean' ? ['true', 'false'] : ((node.enum ?? (node.const && [node.const])) as string[]);
  if (words) return or(node, { type: 'string', pattern: `^(${words.map((w) => anyCase(w).join('')).join('|')})$` });
  // An editor's YAML makes numbers, truth values and null of names such as 007, true and null.
  return type === 'string' ? { ...node, type: ['string', 'number', 'boolean', 'null'] } : node;
}

/** One list of all the ops, which then choose the other keys. Of a union, an editor offers only the best matches. */
function byOp(choices: Node[]): Node {
  const ops = choices.map((choice) => Object(choice.properties).op.const as string);
  const allOf = choices.map((choice, index) => {
    const shape = widened(choice);
    const chosen = { properties: { op: { type: 'string', pattern: spellingsOfOp(ops[index]) } }, required: ['op'] };
    // biome-ignore lint/suspicious/noThenProperty: JSON Schema names it so.
    return { if: chosen, then: { ...shape, properties: { ...Object(shape.properties), op: {} } } };
  });
  const op = { anyOf: [{ enum: ops }, { type: 'string', pattern: ops.map(spellingsOfOp).join('|') }] };
  return { type: 'object', required: ['op'], properties: { op }, allOf };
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
  const generated = JSON.stringify({ title, ...widened(z.toJSONSchema(schema, { io: 'input', target: 'draft-7' })) });
  // Not every validator knows Unicode property escapes.
  const portable = generated.replaceAll('\\\\P{Cc}', '[^\\\\u0000-\\\\u001f]');
  return `${layOut(withReferences(JSON.parse(portable)), '')}\n`;
}

const SCHEMAS = {
  system: generate('TERMES system', systemSchema),
  scenario: generate('TERMES scenario', scenarioSchema),
};

describe('the JSON Schemas', () => {
  const ajv = new Ajv({ allowUnionTypes: true, code: { optimize: false } });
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

  it('accept each value in every spelling that the reader takes', () => {
    const scenario = {
      system: {
        priorities: 2,
        table: [0, 1],
        timeChains: 16,
        tickMs: 10,
        tasks: [{ name: 'a', params: [1], program: [{ op: 'TS$DLAY', ticks: 16 }] }],
        semaphores: [{ name: 's', count: 31 }],
        mailboxes: [{ name: 'm', segments: [] }],
      },
      steps: [{ op: 'tick', times: 2 }],
      trace: [{ running: 'a', returns: [{ task: 'a', status: 'ok', value: 1 }], sign: 'ok', line: 'braked' }],
    };
    const spellings = (value: unknown): unknown[] => {
      if (typeof value === 'number') return [`${value}`, ` +${value}.0`, `0${value.toString(16)}H`, `0x${value}`];
      if (typeof value === 'string') return [value.toUpperCase(), value.toLowerCase(), ` ${[...value].join('$')}`];
      const changed = (key: string, child: unknown) => Object.assign(structuredClone(Object(value)), { [key]: child });
      return Object.entries(Object(value)).flatMap(([key, child]) =>
        [null, [], ...spellings(child)].map((other) => changed(key, other)),
      );
    };
    const read = spellings(scenario).filter((value) => {
      try {
        return parseScenario(value);
      } catch {
        return false;
      }
    });
    expect(read.length).toBeGreaterThan(60);
    expect(read.filter((value) => !isScenario(value))).toEqual([]);
  });

  it('list every op in one place, for an editor to offer', () => {
    const { op } = JSON.parse(SCHEMAS.scenario).properties.steps.items.properties;
    expect(op.anyOf[0].enum).toEqual(expect.arrayContaining(['tick', ...CALL_NAMES]));
  });
});
