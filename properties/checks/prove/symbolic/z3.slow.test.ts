// Holds our decision procedure against Z3. Each seeded condition is built twice: as a diagram by our circuits, and from
// Z3's own bit vectors. Z3 must agree on whether it can hold, and prove that the diagram is the very same function.

import { afterAll, expect, test } from 'vitest';
import { init, killThreads } from 'z3-solver';
import { seededRandom } from '../../../harness/generation/random.js';
import { FALSE, TRUE } from './bdd.js';
import { BIT_ORDERS, Numbers } from './numbers.js';

const api = await init();
const z3 = new api.Context('main');
afterAll(() => killThreads(api.em));

/** No number here outgrows it, so Z3's wrapping arithmetic is exact. */
const WIDTH = 24;
const CONDITIONS = 120;
const THEIRS = { '+': 'add', '-': 'sub', '&': 'and', '|': 'or', '^': 'xor', '<<': 'shl', '>>': 'shr', '%': 'urem' };

function conditionFor(seed) {
  const random = seededRandom(seed);
  const numbers = new Numbers(random.pick(Object.values(BIT_ORDERS)));
  const { bdd } = numbers;
  const widths = [16, 16, 8];
  const variables = widths.map((width, at) => numbers.variable(`v${at}`, width, 1));
  const vectors = widths.map((width, at) => z3.BitVec.const(`v${at}`, width));
  const constant = (value) => [value, z3.BitVec.val(value, WIDTH)];
  const apply = (operator, a, b) => [numbers.compute(operator, a[0], b[0]), a[1][THEIRS[operator]](b[1])];
  const number = (depth) => {
    const at = random.between(0, 2);
    if (depth === 0 && random.chance(0.25))
      return constant(random.pick([0, 1, 255, 0x7fff, 0xffff, random.between(0, 0xffff)]));
    if (depth === 0) return [variables[at].term, vectors[at].zeroExt(WIDTH - widths[at])];
    const operator = random.pick(['+', '+', '-', '-', '&', '|', '^', '<<', '>>', '%', 'wrap']);
    const operand = number(depth - 1);
    if (operator === 'wrap') return apply('&', operand, constant(0xffff));
    if (operator === '%') return apply('%', apply('&', operand, constant(0xffff)), constant(64));
    return apply(operator, operand, /<<|>>/.test(operator) ? constant(1) : number(random.between(0, depth - 1)));
  };
  const comparison = () => {
    const [a, b] = [number(2), number(1)];
    return random.chance(0.5)
      ? [numbers.compare('<', a[0], b[0]), a[1].slt(b[1])]
      : [numbers.compare('===', a[0], b[0]), a[1].eq(b[1])];
  };
  const [one, two] = [comparison(), comparison()];
  const [ours, theirs] = random.chance(0.5)
    ? [bdd.and(one[0], two[0]), z3.And(one[1], two[1])]
    : [bdd.ite(one[0], FALSE, two[0]), z3.And(z3.Not(one[1]), two[1])];

  const formulas = new Map([
    [FALSE, z3.Bool.val(false)],
    [TRUE, z3.Bool.val(true)],
  ]);
  const formulaOf = (node) => {
    if (!formulas.has(node)) {
      const level = bdd.level(node);
      const [low, high] = [1, 2].map((side) => formulaOf(bdd.child(node, level, side)));
      const place = numbers.placeAt(level);
      const bit = vectors[variables.indexOf(numbers.variableAt(level))].extract(place, place);
      formulas.set(node, z3.If(bit.eq(z3.BitVec.val(1, 1)), high, low));
    }
    return formulas.get(node);
  };
  const solution = numbers.solve([ours]);
  const pinned = z3.And(
    ...vectors.map((vector, at) => vector.eq(z3.BitVec.val(solution.get(variables[at]) ?? 0, widths[at]))),
  );
  return { ours, theirs, pinned, diagram: formulaOf(ours) };
}

function check(...formulas) {
  const solver = new z3.Solver('QF_BV');
  solver.add(...formulas);
  return solver.check();
}

test('Z3 agrees with the diagrams', async () => {
  let impossible = 0;
  for (let seed = 0; seed < CONDITIONS; seed++) {
    const { ours, theirs, pinned, diagram } = conditionFor(seed);
    expect([seed, await check(z3.Xor(diagram, theirs))]).toEqual([seed, 'unsat']);
    if (ours === FALSE) impossible++;
    else expect([seed, await check(theirs, pinned)]).toEqual([seed, 'sat']);
  }
  expect(impossible).toBeGreaterThan(CONDITIONS / 10);
  expect(impossible).toBeLessThan(CONDITIONS / 2);
});
