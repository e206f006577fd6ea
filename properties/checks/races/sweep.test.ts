import { beforeAll, describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { assembleNucleus } from '../../../impl/nucleus/sources.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { CALL_NAMES, nucleusCoverageRatios } from '../../../model/vocabulary/index.js';
import { scenarioOfRun, scenarios } from '../../harness/generation/scenarios.js';
import { traceOf } from '../../harness/lockstep/trace.js';
import { analyseReach } from './interruptible.js';
import { type Found, SHORT, Sweep } from './sweep.js';
import { shortSweep, TORN_TAKE } from './test-support.js';

describe('a short sweep of our nucleus', () => {
  const nucleus = createNucleusKernel();
  const sweep = new Sweep(nucleus, { seed: 1, injections: 25_000 }, SHORT);
  const atFirst = sweep.tally.figures(nucleus).instructions;
  let found: Found | undefined;

  beforeAll(() => {
    while (found === undefined && !sweep.done) found = sweep.next();
  });

  it('begins with every interruptible instruction missed', () => {
    expect(atFirst.hit).toBe(0);
    expect(atFirst.missed.length).toBeGreaterThan(atFirst.total / 2);
  });

  it('finds no race', () => {
    expect(found).toBeUndefined();
  });

  it('hits every instruction that the analysis calls interruptible, and no other', () => {
    const { missed, hit } = sweep.tally.figures(nucleus).instructions;
    expect(missed).toEqual([]);
    expect(hit).toBe(analyseReach(nucleus.firmware).interruptible.size);
  });

  it('interrupts every call, the tick, the idle loop and boot, in every shape', () => {
    const { targets, shapes, injections } = sweep.tally.figures(nucleus);
    expect(Object.keys(targets).sort()).toEqual([...CALL_NAMES, 'boot', 'idle', 'tick'].sort());
    expect(Object.values(targets)).not.toContain(0);
    expect(Object.values(shapes)).not.toContain(0);
    expect(Object.values(shapes).reduce((a, b) => a + b)).toBe(injections);
  });

  it('runs every instruction and takes every branch both ways, with random scenarios for what it leaves', () => {
    const missing = () =>
      Object.values(nucleusCoverageRatios(nucleus.coverage())).map(({ covered, total }) => total - covered);
    const random = scenarios();
    for (let run = 0; run < 500 && missing().some((count) => count > 0); run++) {
      traceOf(nucleus, scenarioOfRun(random, 1, run));
    }
    expect(missing()).toEqual([0, 0]);
  });

  it('races crowds, carries and routines that signal several times', () => {
    const { crowds, carries, most } = sweep.tally.figures(nucleus);
    expect(Math.min(crowds ?? 0, carries ?? 0)).toBeGreaterThan(0);
    expect(most?.tasks).toBeGreaterThan(64);
    expect(most?.signals).toBeGreaterThan(2);
  });

  it('keeps interrupts off for at most 400 T-states', () => {
    expect(sweep.tally.maxInterruptsOff).toBeGreaterThan(300);
    expect(sweep.tally.maxInterruptsOff).toBeLessThanOrEqual(400);
  });
});

describe('a short sweep catches the removal of', () => {
  const guards = Object.entries(assembleNucleus().sources).flatMap(([file, text]) =>
    text.split('\n').flatMap((source, index, lines) => {
      const [, guard] = /^(?:\w+:)?\s+(DI|LOCK)\b/.exec(source) ?? [];
      const without = lines.with(index, source.replace(guard, '')).join('\n');
      return guard ? [{ name: `${guard} at ${file}:${index + 1}`, sources: { [file]: without } }] : [];
    }),
  );

  it('as many DIs as the binary has', () => {
    const { firmware } = createNucleusKernel();
    const memory = new Uint8Array(0x10000);
    firmware.burn(memory, new Uint8Array(0x10000));
    const disables = [...firmware.instructions.keys()].filter((address) => memory[address] === 0xf3);
    expect(guards.filter(({ name }) => name.startsWith('DI'))).toHaveLength(disables.length);
    expect(guards.length).toBeGreaterThan(disables.length);
  });

  it.each(guards)('$name', ({ sources }) => {
    expect(shortSweep(createNucleusKernel({ sources })).found).toBeDefined();
  });
});

describe('a short sweep finds the race when', () => {
  it.each([
    ['a signal is undone', TORN_TAKE],
    ['the ticks owed are tested as a byte', edited('lock.asm', 'LK_OWE', 'MOV A,H', 'XRA A')],
    ['a third wake-up is lost', edited('lock.asm', 'LK_DRAIN_WAKE_UP', 'JNZ SCH_WAKE', '')],
    [
      'a task that is preempted on return loses its status',
      edited('lock.asm', 'LK_PARK', 'PUSH PSW', 'MVI A,0\nPUSH PSW'),
    ],
    ['IT$ACKN frees a position before its DI', edited('interrupt.asm', 'IT$ACKN', 'DI INR M', 'INR M\nDI')],
  ])('%s', (_, sources) => {
    // Each needs one particular state, which the usual 20,000 injections meet with only some seeds.
    expect(shortSweep(createNucleusKernel({ sources }), { injections: 50_000 }).found?.scenario.race).toBeDefined();
  });

  it('a tick undoes the first dispatch', () => {
    const sources = edited('wboot.asm', 'WB_START', 'EI', 'EI\nLXI H,0\nSHLD TICKS_OWED\nSHLD PENDING');
    expect(shortSweep(createNucleusKernel({ sources })).found?.failure.message).toMatch(/mishandled tick before wboot/);
  });
});

it('passes a nucleus that takes another serial order: ticks before wake-ups', () => {
  const sources = edited('lock.asm', 'LK_DRAIN', 'MOV A,H ORA A JNZ', 'MOV A,L\nORA A\nMOV A,H\nJZ');
  expect(shortSweep(createNucleusKernel({ sources }), { injections: 5000 }).found).toBeUndefined();
});
