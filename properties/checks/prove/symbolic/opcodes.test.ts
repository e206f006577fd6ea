// Each instruction runs on symbolic registers and memory, along the path of one seeded set of values. What it leaves
// must then be what the plain emulator leaves, for those values and for others that take the same path.

import { expect, test } from 'vitest';
import * as plain from '../../../../emulator/cpu/index.js';
import { seededRandom } from '../../../harness/generation/random.js';
import { bundle } from './bundle.js';
import { loadSymbolic } from './load.js';
import { Numbers } from './numbers.js';
import { withSymbolicMemory } from './operators.js';

const REGISTERS = ['a', 'f', 'bc', 'de', 'hl', 'sp'];
const PC = 0x1230;
const EDGES = [0, 1, 0x0f, 0x7f, 0x80, 0x99, 0xff];
const ROUNDS = 3;

test('every opcode does on symbolic numbers what it does on plain ones', async () => {
  const symbolic = loadSymbolic(await bundle(new URL('../../../../emulator/cpu/index.js', import.meta.url)));
  const numbers = new Numbers();
  const random = seededRandom(8085);
  const variables = Array.from({ length: 15 }, (_, at) => numbers.variable(`byte ${at}`, 8, 1));
  const [a, f, ...rest] = variables.map(({ term }) => term);
  const [bc, de, hl, sp] = [0, 2, 4, 6].map((at) =>
    numbers.compute('|', numbers.compute('<<', rest[at], 8), rest[at + 1]),
  );
  const start = { a, f: numbers.compute('&', f, plain.REAL_FLAGS), bc, de, hl, sp, pc: PC };
  const byteAt = (address) => rest[8 + (address % 5)];
  const ours = withSymbolicMemory(new symbolic.Cpu(symbolic.NO_PORTS));
  const theirs = new plain.Cpu(plain.NO_PORTS);

  /** The bytes that an instruction can reach; no other is ever looked at. */
  const addressesFor = (value) => {
    const operand = value(byteAt(PC + 1)) | (value(byteAt(PC + 2)) << 8);
    const bases = [PC, operand, ...[bc, de, hl, sp].map(value)];
    return bases.flatMap((base) => [-2, -1, 0, 1, 2].map((offset) => (base + offset) & 0xffff));
  };
  const run = (cpu, opcode, addresses, value) => {
    cpu.reset();
    for (const [name, term] of Object.entries(start)) cpu[name] = value(term);
    for (const address of addresses) cpu.memory[address] = address === PC ? opcode : value(byteAt(address));
    cpu.cycles = 0;
    cpu.run(Number.POSITIVE_INFINITY, 1);
  };
  const stateOf = (cpu, addresses, value) => {
    const values = [
      ...[...REGISTERS, 'pc', 'cycles'].map((name) => cpu[name]),
      ...addresses.map((at) => cpu.memory[at]),
    ];
    return `${values.map(value)} ${cpu.halted} ${Object.values(cpu.interrupts).map((each) => (each?.bits ? value(each) : each))}`;
  };

  const [expected, found] = [[], []];
  for (let opcode = 0; opcode < 0x100; opcode++) {
    for (let round = 0; round < ROUNDS; round++) {
      const guide = new Map(variables.map((each) => [each, round === 0 ? random.pick(EDGES) : random.between(0, 255)]));
      const answers = [];
      numbers.paths.decide = (condition) => {
        const holds = numbers.holds(condition, guide);
        answers.push(holds ? condition : numbers.bdd.not(condition));
        return holds;
      };
      const same = (value) => value;
      const guided = addressesFor((term) => numbers.evaluate(term, guide));
      numbers.paths.follow([], '', () => run(ours, opcode, guided, same));
      const other = new Map(variables.map((each) => [each, random.between(0, 255)]));
      for (const values of [guide, other]) {
        if (!answers.every((answer) => numbers.holds(answer, values))) continue;
        const value = (term) => (term?.bits ? numbers.evaluate(term, values) : term);
        run(theirs, opcode, guided, value);
        expected.push(`${opcode}: ${stateOf(theirs, guided, same)}`);
        found.push(`${opcode}: ${stateOf(ours, guided, value)}`);
      }
    }
  }
  expect(found).toEqual(expected);
  // Most instructions have one path, and so are compared on both sets of values.
  expect(found.length).toBeGreaterThan(1.5 * 0x100 * ROUNDS);
});
