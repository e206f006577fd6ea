import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../../impl/reference/kernel.js';
import { formatStep } from '../../../../model/vocabulary/index.js';
import { readSystem } from '../../../harness/formats/index.js';
import { exploreSystem } from '../explore-system.js';
import { exploreDesign, kindsIn, model, showsAgain } from './test-support.js';

const folder = fileURLToPath(new URL('../../../../examples/designs/', import.meta.url));
const kernels = [model, createReferenceKernel(), createNucleusKernel()];

const EXAMPLES = {
  'event-signal': 'deadlock',
  'lock-order': 'deadlock',
  'lost-wake-up': 'deadlock',
  'mutual-exclusion': 'exclusion',
  'one-row-table': 'starvation',
  'producer-consumer': 'deadlock',
  'readers-writers': 'starvation',
  retry: 'livelock',
  'small-buffer': 'overflow',
};

function exploreExample(name: string) {
  return exploreSystem({ name, ...readSystem(`${folder}${name}.yaml`) }, kernels, { maxStates: 5000 });
}

describe('the examples', () => {
  it('are all tested', () => {
    const files = Object.keys(EXAMPLES).flatMap((name) => [`${name}.yaml`, `${name}-fixed.yaml`]);
    expect(readdirSync(folder).sort()).toEqual(files.sort());
  });

  it.each(Object.entries(EXAMPLES))('%s has its %s, and the fix has nothing', async (name, kind) => {
    const result = await exploreExample(name);
    expect(result).toMatchObject({ ok: false, findings: [{ kind }] });
    expect(showsAgain(result.findings[0], readSystem(`${folder}${name}.yaml`).design)).toHaveProperty('shown');
    expect(await exploreExample(`${name}-fixed`)).toMatchObject({ ok: true, complete: true, findings: [] });
  });

  it('show a deadlock with its whole circle, by a shortest path', async () => {
    const [{ message, scenario }] = (await exploreExample('lock-order')).findings;
    expect(message).toBe('outgoing waits on trunk for ever; incoming waits on line for ever');
    expect(scenario.steps).toHaveLength(5);
  });
});

describe('a buffer', () => {
  const program = [
    { op: 'IT$CNIW', exchange: 'x' },
    { op: 'IT$ENAB', exchange: 'x' },
    { label: 'take', op: 'IT$TSIW', exchange: 'x' },
    { op: 'IT$ACKN', exchange: 'x', goto: 'take' },
  ];

  it.each([1, 2, 3])(
    'overflows exactly if it has no room for %i signals after the brake',
    async (signalsAfterBrake) => {
      for (const size of [3, 4, 5, 6]) {
        const exchanges = [{ name: 'x', size, low: 1, high: 2, signalsAfterBrake }];
        expect(await kindsIn({ exchanges, tasks: [{ name: 'a', program }] })).toEqual(
          size < 3 + signalsAfterBrake ? ['overflow'] : [],
        );
      }
    },
  );

  it('whose line is never enabled leaves its task waiting for ever', async () => {
    const exchanges = [{ name: 'x', size: 2, low: 1, high: 1 }];
    expect(await kindsIn({ exchanges, tasks: [{ name: 'a', program: program.toSpliced(1, 1) }] })).toEqual([
      'deadlock',
    ]);
  });
});

describe('programs', () => {
  const take = { op: 'SF$RCIW', semaphore: 's', units: 1 };
  const give = { op: 'SF$SEND', semaphore: 's', units: 1 };

  it('deadlock though another task runs on', async () => {
    expect(
      await kindsIn({ semaphores: [{ name: 's' }], tasks: [{ name: 'a', program: [take] }, { name: 'b' }] }),
    ).toEqual(['deadlock']);
  });

  it('starve on a semaphore that timing can keep from them, in a loop that closes', async () => {
    const tasks = [
      { name: 'slow', program: [take] },
      {
        name: 'giver',
        program: [{ op: 'SF$RCNW', semaphore: 't', units: 1, on: { unavailable: 'poll' }, label: 'poll' }, give],
      },
      {
        name: 'blinker',
        program: [
          { op: 'SF$INIT', semaphore: 't', count: 1 },
          { op: 'SF$INIT', semaphore: 't', count: 0 },
        ],
      },
    ];
    const { findings } = await exploreDesign({ semaphores: [{ name: 's' }, { name: 't' }], tasks }, 500);
    const [{ kind, message, loopFrom, scenario }] = findings;
    expect({ kind, message }).toEqual({ kind: 'starvation', message: 'slow waits on s and may never run again' });
    const instance = model.boot(scenario.system);
    const states = scenario.steps.map((step) => instance.step(step) && { ...instance.state(), clock: 0 });
    expect(states.at(-1)).toEqual(states[(loopFrom as number) - 1]);
    expect(scenario.steps.slice(loopFrom).map(formatStep)).toEqual(
      expect.arrayContaining(['tick', 'SF$RCNW(t, 1)', 'SF$INIT(t, 1)']),
    );
  });

  it('cannot pass on a segment that did not come', async () => {
    const program = [
      { op: 'MB$RCNW', mailbox: 'm' },
      { op: 'MB$SEND', mailbox: 'm' },
    ];
    const design = (segments: string[]) => ({
      segments: [{ name: 'g' }],
      mailboxes: [{ name: 'm', segments }],
      tasks: [{ name: 'a', program }],
    });
    expect(await kindsIn(design([]))).toEqual(['no-segment']);
    expect(await kindsIn(design(['g']))).toEqual([]);
  });

  it('with an absolute limit are explored on the exact clock', async () => {
    const program = [
      { op: 'TS$WAIT', until: 12 },
      { op: 'MB$SEND', mailbox: 'm' },
    ];
    const { findings } = await exploreDesign(
      { clock: 10, mailboxes: [{ name: 'm' }], tasks: [{ name: 'a', program }] },
      100,
    );
    expect(findings[0].scenario.steps.map(formatStep).sort()).toEqual(['TS$WAIT(12)', 'tick', 'tick']);
  });
});
