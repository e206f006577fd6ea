import { assert, expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { planted } from '../../../impl/nucleus/test-support.js';
import type { Race, Scenario } from '../../../model/vocabulary/index.js';
import { formatScenario, parseScenario } from '../../harness/formats/index.js';
import { replayRace } from './replay.js';
import { shrinkRace } from './shrink.js';
import { LOCK_DROPPED_IN_CROWD, ONE_SIGNAL_ASSUMED, TORN_CLOCK } from './test-support.js';

const tasks = (count: number) => Array.from({ length: count }, (_, index) => ({ name: `t${index + 1}` }));
const ring = (name: string) => ({ name, size: 1, low: 1, high: 1 });
const raced = (system: object, steps: object[], interrupt: object, more: object = {}) =>
  parseScenario({ system, steps, race: { step: steps.length, injections: [{ interrupt }] }, ...more }) as Scenario & {
    race: Race;
  };

const TWO_WAITERS = { tasks: tasks(3), exchanges: [ring('x1'), ring('x2')] };
const WAITS = ['x1', 'x2'].flatMap((exchange) => ['IT$CNNW', 'IT$TSIW'].map((op) => ({ op, exchange })));
const ROUTINE = { op: 'IT$SIGN', exchange: 'x1', also: ['X2'] };

it.each([
  [
    'a clock torn at its carry',
    TORN_CLOCK,
    raced({ clock: 255, tasks: tasks(1) }, [{ op: 'TS$WAIT', until: 300 }], { op: 'tick' }),
  ],
  ['the second of two signals', ONE_SIGNAL_ASSUMED, raced(TWO_WAITERS, [...WAITS, { op: 'TS$TOKEN' }], ROUTINE)],
  [
    'the lock dropped in a crowd',
    LOCK_DROPPED_IN_CROWD,
    raced(
      { tasks: tasks(34), semaphores: [{ name: 's' }] },
      [...new Array(33).fill({ op: 'SF$RCIW', semaphore: 's', units: 1 }), { op: 'SF$INIT', semaphore: 's', count: 0 }],
      { op: 'tick' },
    ),
  ],
])('replays %s, which our nucleus passes', (_, sources, scenario) => {
  const failed = replayRace(createNucleusKernel({ sources }), scenario);
  expect(failed).toMatchObject({ ok: false, failure: { kind: 'state' } });
  const kept = parseScenario(JSON.parse(formatScenario({ ...scenario, race: failed.race })));
  expect(kept.race).toEqual(failed.race);
  expect(replayRace(createNucleusKernel(), scenario).ok).toBe(true);
});

it('keeps of the environment and of a routine only what a race needs', async () => {
  // Under the lock, RST 6.5 keeps a register where a routine's stack can reach.
  const code = 'MOV A,E / STA SYSTEM_STACK / CALL IT_RST65 / POP B / POP D';
  const sources = planted(
    'vectors.asm',
    'VEC_RST65',
    'CALL IT_RST65 POP B POP D',
    `${code} / LDA SYSTEM_STACK / MOV E,A`,
  );
  const nucleus = createNucleusKernel({ sources });
  const environment = { vector: 'rst65', codeOffset: 9, ramEnd: 'top', fillsStack: true, registers: { bc: 1 } };
  const scenario = raced(TWO_WAITERS, [{ op: 'TS$DLAY', ticks: 5 }], ROUTINE, { environment });
  const { failure, race } = replayRace(nucleus, scenario);
  assert(failure);
  const shrunk = await shrinkRace(nucleus, { scenario: { ...scenario, race }, failure });
  expect(shrunk.environment).toEqual({ fillsStack: true });
  expect(shrunk.race?.injections[0].interrupt).toEqual({ op: 'IT$SIGN', exchange: 'x1' });
});

it.each([
  ['unknown exchange', () => raced(TWO_WAITERS, WAITS, { ...ROUTINE, also: ['x3'] })],
  ['no vector is free', () => raced(TWO_WAITERS, WAITS, ROUTINE, { environment: { togglesMask: true } })],
  [
    'too many serial orders',
    () => {
      const interrupt = { ...ROUTINE, also: ['x1', 'x2', 'x1'] };
      return raced(TWO_WAITERS, WAITS, {}, { race: { step: 1, injections: [{ interrupt }, { interrupt }] } });
    },
  ],
])('refuses a file: %s', (message, read) => {
  expect(read).toThrow(message);
});
