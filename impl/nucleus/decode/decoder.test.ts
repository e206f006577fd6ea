import { expect, it } from 'vitest';
import { KernelFault } from '../../../model/vocabulary/index.js';
import { parseSystem } from '../../../properties/harness/formats/index.js';
import { createNucleusKernel } from '../kernel.js';
import { place, scramble } from '../rig/placement.js';

const kernel = createNucleusKernel();
const { layout } = kernel.firmware;
const { system } = parseSystem({
  timeChains: 2,
  clock: 65534,
  tasks: ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => ({ name })),
  semaphores: [{ name: 's', count: 1 }],
  segments: [{ name: 'g' }, { name: 'h' }],
  mailboxes: [{ name: 'm', segments: ['g'] }, { name: 'n' }],
  exchanges: [{ name: 'x', size: 255, low: 1, high: 1 }],
});
const { tokens, ranges } = place(system, kernel.boot(system).target.eprom, 0, {});
const token = (name: string) => tokens.get(name) as number;

function busyRig() {
  const rig = kernel.boot(system);
  rig.step({ op: 'SF$RCRW', semaphore: 's', units: 300, ticks: 4 });
  rig.step({ op: 'TS$DLAY', ticks: 3 });
  rig.step({ op: 'IT$CNNW', exchange: 'x' });
  rig.step({ op: 'IT$TSIW', exchange: 'x' });
  rig.step({ op: 'MB$RCIW', mailbox: 'n' });
  rig.step({ op: 'TS$DLAY', ticks: 2 });
  rig.step({ op: 'MB$SEND', mailbox: 'n', segment: 'h' });
  return rig;
}

it('reads waits, results and merged timers', () => {
  const state = busyRig().state();
  expect(state).toMatchObject({ running: 'f', ready: [['d']], timers: ['e', 'b', 'a'] });
  expect(state.tasks.map(({ wait, result }) => wait ?? result)).toEqual([
    { kind: 'semaphore', object: 's', units: 300, deadline: 2 },
    { kind: 'sleep', object: null, units: null, deadline: 1 },
    { kind: 'position', object: 'x', units: null, deadline: null },
    { status: 'ok', value: 'h' },
    { kind: 'sleep', object: null, units: null, deadline: 0 },
    null,
  ]);
  expect(state.exchanges[0]).toMatchObject({ connected: 'c', filled: 0, held: 0 });
});

it.each([
  ['a chain is broken behind task f', layout.TASK_NEXT + 6, 6],
  ['there is no task number 7', token('s') + layout.SEMAPHORE_WAITERS, 7],
  ['does not wait there', token('s') + layout.SEMAPHORE_WAITERS, 2],
  ['does not head its ready chain', layout.READY_HEADS, 4],
  ['READY_COUNT is wrong', layout.READY_COUNT, 1],
  ['on the wrong time chain', layout.TASK_DEADLINE_LO + 2, 2],
  ['out of order on its time chain', layout.TASK_DEADLINE_LO + 5, 4],
  ['which is no segment', token('g') + 1, 0x7f],
  ['marked as queued', token('h') + 1, layout.LINK_END],
  ['has lost the end of its chain', token('m') + layout.MAILBOX_LAST + 1, 0],
  ['neither a status nor a segment', layout.TASK_VALUE_HI + 4, 0x7f],
  ['does not follow its gate', token('x') + layout.EXCHANGE_GATE, 1],
  ['still pending', layout.PENDING, 1],
])('finds that %s', (reason, address, value) => {
  const rig = busyRig();
  rig.cpu.memory[address] = value;
  expect(() => rig.state()).toThrow(reason);
});

it('ends on an object chain that is a ring', () => {
  const rig = busyRig();
  rig.cpu.memory.set([token('g') & 0xff, token('g') >> 8], token('g'));
  expect(() => rig.state()).toThrow('has no end');
});

it('gives a state or a KernelFault, whatever is in RAM', () => {
  const rig = busyRig();
  const clean = rig.save();
  const addresses = ranges.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at));
  for (let page = layout.NUCLEUS_RAM; page < layout.SYSTEM_STACK; page += 256) {
    for (let task = 0; task <= system.tasks.length; task++) addresses.push(page + task);
  }
  const errors = addresses.flatMap((address) =>
    [0, 1, 5, scramble(address) & 0xff].flatMap((value) => {
      rig.restore(clean);
      rig.cpu.memory[address] = value;
      try {
        rig.state();
        return [];
      } catch (error) {
        return [error];
      }
    }),
  );
  expect(errors.length).toBeGreaterThan(100);
  expect(errors.filter((error) => !(error instanceof KernelFault))).toEqual([]);
});
