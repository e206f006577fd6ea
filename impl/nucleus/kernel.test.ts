import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../cli/test-support.js';
import { addNucleusCoverage, InputError, nucleusCoverageRatios, type Step } from '../../model/vocabulary/index.js';
import { parseSystem, readScenario } from '../../properties/harness/formats/index.js';
import { createNucleusKernel, loadNucleusSources } from './kernel.js';
import { edited } from './test-support.js';

const kernel = createNucleusKernel();
const named = (prefix: string, count: number) => Array.from({ length: count }, (_, at) => ({ name: `${prefix}${at}` }));
const PAIR = parseSystem({
  tasks: named('t', 2),
  semaphores: named('s', 1),
  exchanges: [{ name: 'x', size: 2, low: 1, high: 1 }],
}).system;
const TICK: Step = { op: 'tick' };
const SIGN: Step = { op: 'IT$SIGN', exchange: 'x' };

describe('the nucleus', () => {
  it.each(readdirSync('examples/conformance'))('gives the trace of %s', (file) => {
    const { system, steps, trace } = readScenario(join('examples/conformance', file));
    const rig = kernel.boot(system);
    expect(steps.map((step) => rig.step(step))).toStrictEqual(trace);
  });

  it('takes 255 tasks, 255 classes, 4,096 rows and 64 time chains', () => {
    const tasks = named('t', 255).map((task, at) => ({ ...task, priority: at }));
    const table = Array.from({ length: 4096 }, (_, row) => (row * 7) % 255);
    const rig = kernel.boot(parseSystem({ priorities: 255, table, timeChains: 64, tasks }).system);
    const order = table.map(() => rig.step(TICK).running);
    expect(order).toEqual([...table.slice(1), table[0]].map((priority) => `t${priority}`));
    expect(rig.state().cursor).toBe(1);
  });

  it('ends the longest delay on its last tick', () => {
    const rig = kernel.boot(parseSystem({ clock: 9, tasks: named('t', 1) }).system);
    rig.step({ op: 'TS$DLAY', ticks: 65535 });
    expect(rig.step({ op: 'tick', times: 65534 })).toEqual({ running: null, returns: [] });
    expect(rig.step(TICK)).toEqual({ running: 't0', returns: [{ task: 't0', status: 'ok' }] });
  });

  it.each([
    ['RAM', { exchanges: named('x', 1700).map((exchange) => ({ ...exchange, size: 1, low: 1, high: 1 })) }],
    ['EPROM', { semaphores: named('s', 4000) }],
  ])('refuses a system that does not fit its %s, and still boots the next', (memory, objects) => {
    const { system } = parseSystem({ tasks: named('t', 1), ...objects });
    expect(() => kernel.boot(system)).toThrow(new RegExp(`needs \\d+ bytes more ${memory}`));
    expect(kernel.boot(PAIR).step(TICK).running).toBe('t1');
  });
});

describe('the rig', () => {
  it('goes on alike from a snapshot of any instruction', () => {
    const rig = kernel.boot(PAIR);
    rig.begin({ op: 'SF$RCRW', semaphore: 's0', units: 1, ticks: 1 });
    const snapshots = [];
    for (; !rig.settled; rig.advance()) snapshots.push(rig.save());
    const expected = [rig.finish(), rig.state(), rig.step(TICK), rig.state()];
    expect(snapshots.length).toBeGreaterThan(100);
    for (const snapshot of snapshots) {
      rig.restore(snapshot);
      expect([rig.finish(), rig.state(), rig.step(TICK), rig.state()]).toEqual(expected);
    }
  });

  it('keeps the call of a task that a tick preempts first', () => {
    const rig = kernel.boot(PAIR);
    rig.begin({ op: 'TS$TOKEN' });
    rig.begin(TICK);
    expect(rig.finish()).toEqual({ running: 't1', returns: [], signs: [], lines: [] });
    expect(rig.unanswered()).toEqual(['t0']);
    expect(rig.step(TICK).returns).toEqual([{ task: 't0', status: 'ok', value: 't0' }]);
  });

  it('queues the ticks and signals that are raised together', () => {
    const rig = kernel.boot(PAIR);
    for (const step of [SIGN, TICK, SIGN, TICK, SIGN]) rig.begin(step);
    expect(rig.finish().signs.map(({ status }) => status)).toEqual(['ok', 'ok', 'overflow']);
    expect(rig.state().clock).toBe(2);
  });

  it('lists the lines that a step ran, and counts them', () => {
    const fresh = createNucleusKernel();
    const rig = fresh.boot(PAIR);
    const before = fresh.coverage();
    rig.step({ op: 'TS$GPRI', task: 't1' });
    const executed = rig.executed();
    expect(executed.map(({ text }) => text.trim().split(' ')[0])).toEqual(['MVI', 'LDAX', 'RET']);
    const covered = (coverage: typeof before) => nucleusCoverageRatios(coverage).instructions.covered;
    expect(covered(fresh.coverage()) - covered(before)).toBe(3);
    const twice = addNucleusCoverage(fresh.coverage(), fresh.coverage()).instructions;
    expect(twice).toContainEqual({ file: 'task.asm', line: executed[0].line, runs: 2, taken: null });
  });
});

describe('other sources', () => {
  it('come from a folder, and ours fill in for the rest', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'TASK.ASM'), edited('task.asm', 'TS$GPRI', 'LDAX B', 'MVI A,9')['task.asm']);
    const rig = createNucleusKernel({ sources: loadNucleusSources(folder) }).boot(PAIR);
    expect(rig.step({ op: 'TS$GPRI', task: 't0' }).returns[0].value).toBe(9);
  });

  it('may move a field', () => {
    const sources = edited('layout.inc', 'TASK_STATE', 'NUCLEUS_RAM', '0EF00H');
    const layout = sources['layout.inc'].replace(/(TASK_MAX_PRIORITY +EQU) 0EF00H/, '$1 0EE00H');
    const rig = createNucleusKernel({ sources: { 'layout.inc': layout } }).boot(PAIR);
    rig.step({ op: 'TS$SUSP', task: 't1' });
    expect(rig.state().tasks[1].suspended).toBe(true);
  });

  it('are bad input if they do not assemble, or there are none', () => {
    const sources = edited('task.asm', 'TS$GPRI', 'LDAX B', 'LDAX H');
    expect(() => createNucleusKernel({ sources })).toThrow(InputError);
    expect(() => createNucleusKernel({ sources })).toThrow(/^task\.asm:\d+: /);
    expect(() => loadNucleusSources(scratchFolder())).toThrow('holds no source of the nucleus');
    expect(() => loadNucleusSources(join(scratchFolder(), 'absent'))).toThrow('cannot be read as a folder');
  });
});
