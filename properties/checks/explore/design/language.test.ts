import { describe, expect, it } from 'vitest';
import { parseSystem } from '../../../harness/formats/index.js';
import { design, exploreDesign, give, kindsIn, sleep, suspend, take } from './test-support.js';

const set = (variable, to, more) => ({ op: 'set', variable, to, ...more });
const assert = (that) => ({ op: 'assert', that });
const variables = [
  { name: 'x', value: 3 },
  { name: 'y', max: 1 },
  { name: 'z', max: 1 },
  { name: 'turn', max: 1 },
];

describe('a formula', () => {
  it.each([
    'x + 2 * x == 9',
    '(x + 2) * x == 15',
    'x - 1 - 1 == 1',
    '(y - 1) % 4 == 3',
    'not x == 2 and not y',
    'true or false and false',
    'X >= 3 and x <= 3 and x > 2 and x < 4 and x != 0',
    'count(the lock) == 2 and waiters(the lock) == 0 and count(m) == 1',
    'priority(a) == 0 and not (suspended(a) or waiting(a)) and inside(here) == 1',
  ])('%s is true, and its opposite is not', async (text) => {
    const more = { variables, segments: [{ name: 'g' }], mailboxes: [{ name: 'm', segments: ['g'] }] };
    const asserting = (that) => design({ 'the lock': 2 }, { a: [{ ...assert(that), inside: 'here' }] }, more);
    expect([await kindsIn(asserting(text)), await kindsIn(asserting(`not (${text})`))]).toEqual([[], ['assertion']]);
  });

  it.each([
    [assert('x = 1'), /has '=' where it needs an operator.*Write '=='/s],
    [assert('x && y'), /Write 'and'/],
    [assert('(x + 1'), /ends where it needs '\)'/],
    [assert('0 < x < 4'), /chains two comparisons/],
    [assert('x % y'), /could be 0/],
    [assert('trun'), /unknown variable 'trun'.*Did you mean 'turn'/s],
    [assert('cuont(s)'), /unknown query.*'count'/s],
    [assert('count(a)'), /the task 'a', which is no semaphore/],
    [assert('inside(nowhere)'), /unknown section/],
    [assert('70000'), /0 to 65535/],
    [{ op: 'test', that: 'x' }, /no branch/],
    [{ op: 'asert' }, /Did you mean 'assert'/],
    [sleep(1, { progress: 'yes' }), /true, false/],
  ])('in %j is refused', (instruction, error) => {
    const explained = () => {
      try {
        return parseSystem(design({ s: 0 }, { a: [instruction] }, { variables }));
      } catch ({ message, remedy }) {
        return `${message} ${remedy}`;
      }
    };
    expect(explained()).toMatch(error);
  });
});

describe('variables', () => {
  const peterson = (mine, theirs, turn, order) => [
    ...order([set(mine, 1), set('turn', turn)]),
    { label: 'wait', op: 'test', that: `${theirs} and turn == ${turn}`, on: { true: 'wait' } },
    set(mine, 0, { inside: 'critical' }),
  ];
  const both = (order) =>
    design({}, { a: peterson('y', 'z', 1, order), b: peterson('z', 'y', 0, order) }, { variables });

  it.each([
    ["keep tasks apart in Peterson's algorithm", [], both((steps) => steps)],
    ['do not with its two writes swapped', ['exclusion'], both((steps) => steps.reverse())],
    [
      'can be spun on for ever',
      ['livelock'],
      design({}, { a: [{ label: 'wait', op: 'test', that: 'y', on: { false: 'wait' } }] }, { variables }),
    ],
    ['have a range', ['range'], design({}, { a: [set('y', 'y + 1')] }, { variables })],
    [
      'are held to invariants',
      ['invariant'],
      design({}, { a: [set('y', 1), set('z', 1), suspend('a')] }, { variables, invariants: ['y == z'] }),
    ],
  ])('%s', async (_, kinds, written) => expect(await kindsIn(written)).toEqual(kinds));

  it('show in a counterexample between its steps', async () => {
    const { findings } = await exploreDesign(
      design({ s: 0 }, { a: [set('x', 'x + 1'), give('s'), assert('x == count(s)'), suspend('a')] }, { variables }),
    );
    expect(findings[0].statements).toEqual([
      { after: 0, task: 'a', text: 'set x to x + 1 (4)' },
      { after: 1, task: 'a', text: 'assert x == count(s) (false)' },
    ]);
  });
});

describe('sections', () => {
  it.each([
    [{ reading: 'p' }, { reading: 'p' }, []],
    [{ reading: 'p' }, { inside: 'P' }, ['exclusion']],
    [{ inside: ['p', 'q'] }, { inside: 'r', reading: ['s'] }, []],
    [{ inside: ['p', 'q'] }, { inside: ['r', 'q'] }, ['exclusion']],
  ])('%j beside %j give %j', async (first, second, kinds) => {
    expect(await kindsIn(design({}, { a: [sleep(1, first)], b: [sleep(1, second)] }))).toEqual(kinds);
  });

  it('are left only when the task runs again, in a reduced search too', async () => {
    const written = design(
      { s: 0, t: 0 },
      {
        a: [take('s', { inside: 'p' }), suspend('a')],
        b: [
          { label: 'look', op: 'test', that: 'waiting(a)', on: { false: 'look' } },
          give('s'),
          suspend('b', { inside: 'p' }),
        ],
      },
    );
    const { findings, bounds } = await exploreDesign(written, undefined, true);
    expect(findings).toMatchObject([{ kind: 'exclusion' }]);
    expect(bounds.at(-1)).toContain('not reduced');
  });
});
