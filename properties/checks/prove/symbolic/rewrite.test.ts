// Rewritten code is held against JavaScript itself: for every value of two small variables, exactly one path must allow
// it, and that path's result must be the one that the code gives as written.

import { expect, test } from 'vitest';
import { mapLeaves } from '../variables.js';
import { compile } from './load.js';
import { BIT_ORDERS, Numbers, Term } from './numbers.js';

function pathsOf(body, order = BIT_ORDERS.words) {
  const numbers = new Numbers(order);
  const [x, y] = ['x', 'y'].map((name, at) => numbers.variable(name, 4, 1 << at));
  const rewritten = compile(['x', 'y'], body);
  const run = () => {
    const result = rewritten(x.term, y.term);
    numbers.paths.requireExact();
    return result;
  };
  return { numbers, x, y, paths: [...numbers.paths.all([], run)] };
}

test.each([
  'return [x + y, x - y, x & y, x | y, x ^ y, ~x, -x, x + 65535 + y, 3 - x - y];',
  'return [x << 29, (x - 8) >> 2, (x - 8) >>> 1, (x << 28) >>> 0, ((x << 28) >>> 0) | y, x % 4, x << 33, (x - y) & 0xffff];',
  'return [x < y, x - 8 <= y - 9, x > 7, 3 >= y, x === y, x !== 5, x === "5", x === null];',
  'return [x && y, x || y, !x, x ?? y, x ? 1 : 2, Boolean(y), typeof x, typeof nothing];',
  'let n = 0; while (x) { x -= 1; n += y; } for (; y; y--) n++; do n ^= 1; while (x); return n;',
  'const a = x++, b = ++y; let c = x, d = y - 1; c &&= 7; d ||= 9; return [a, b, x, y, c, d];',
  'const o = { x, list: [1, 2, 3, 4] }; let i = 0; o.x += y; o.list[i++] += x; o.list[y & 3] = x; return [o, i, o.list[x & 3]++];',
  'switch (x) { case 3: return 1; case y: return 2; default: return 0; }',
  'return [new Map([[x, 1]]).get(y), new Set([x, y]).size, [1, y].includes(x), [4, y].indexOf(x), Math.min(x, y)];',
  'return [[x, y, 7].sort((a, b) => a - b), [x, y].filter((n) => n & 1), [x, y].some((n) => n), [5, 6].at(x & 1)];',
  'const f = ({ a = x + 1 }, o) => [a, o?.list[x & 1], o?.list.includes(y)]; return [f({}), f({ a: 1 }, { list: [y, 2] })];',
])('%s', (body) => {
  const { numbers, x, y, paths } = pathsOf(body, body.length % 2 ? BIT_ORDERS.words : BIT_ORDERS.bytes);
  const plain = new Function('x', 'y', body);
  // JSON makes 0 of -0, which no operator that is supported tells from it.
  const [expected, found] = [[], []];
  for (let both = 0; both < 256; both++) {
    const values = new Map([
      [x, both & 15],
      [y, both >> 4],
    ]);
    const taken = paths.filter(({ condition }) => condition.every((part) => numbers.holds(part, values)));
    const evaluated = (leaf) => (leaf instanceof Term ? numbers.evaluate(leaf, values) : leaf);
    expected.push(JSON.stringify([plain(both & 15, both >> 4)]));
    found.push(JSON.stringify(taken.map(({ result }) => mapLeaves(result, evaluated))));
  }
  expect(found).toEqual(expected);
});

test('a test that can go only one way is no choice', () => {
  const { paths } = pathsOf('if (x < 10) return x < 12 ? 1 : 2; return 3;');
  expect(paths.map(({ result, choices }) => [result, choices])).toEqual([
    [1, 'y'],
    [3, 'n'],
  ]);
});

test.each([
  'x * y',
  'x / 2',
  'x % 3',
  '(x - 1) % 4',
  'x ** 2',
  '1 << x',
  'x + 0.5',
  'x + null',
  'x == y',
  'x < Infinity',
  '"key" + x',
  'String(x)',
  '[x, y].join()',
  'JSON.stringify({ x })',
  'x in [1]',
  'Object.is(x, y)',
  'structuredClone(x)',
])('%s stops the proof', (expression) => {
  expect(() => pathsOf(`return ${expression};`)).toThrow(/does not support/);
});
