import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { formatStep } from '../../../model/vocabulary/index.js';
import { parseSystem, readSystem } from '../../harness/formats/index.js';
import { exploreSystem, type Kernels } from './explore-system.js';

const folder = fileURLToPath(new URL('../../../examples/designs/', import.meta.url));
const model = createModelKernel();
const kernels: Kernels = [model, createReferenceKernel(), createNucleusKernel()];

const EXAMPLES = {
  'event-signal': 'deadlock',
  'lock-order': 'deadlock',
  'mutual-exclusion': 'exclusion',
  'one-row-table': 'starvation',
  'producer-consumer': 'deadlock',
  'small-buffer': 'overflow',
};

function exploreExample(name: string) {
  return exploreSystem({ name, ...readSystem(`${folder}${name}.yaml`) }, kernels, { maxStates: 2000 });
}

function exploreDesign(design: object, maxStates?: number) {
  return exploreSystem({ name: 'test', ...parseSystem(design) }, [model], { maxStates });
}

function kindsIn(design: object) {
  return exploreDesign(design).findings.map(({ kind }) => kind);
}

describe('the examples', () => {
  it('are all tested', () => {
    const files = Object.keys(EXAMPLES).flatMap((name) => [`${name}.yaml`, `${name}-fixed.yaml`]);
    expect(readdirSync(folder).sort()).toEqual(files.sort());
  });

  it.each(Object.entries(EXAMPLES))('%s has its %s, and the fix has nothing', (name, kind) => {
    expect(exploreExample(name)).toMatchObject({ ok: false, findings: [{ kind }] });
    expect(exploreExample(`${name}-fixed`)).toMatchObject({ ok: true, complete: true, findings: [] });
  });

  it('show a deadlock with its whole circle, by a shortest path', () => {
    const [{ message, scenario }] = exploreExample('lock-order').findings;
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

  it.each([1, 2, 3])('overflows exactly if it has no room for %i signals after the brake', (signalsAfterBrake) => {
    for (const size of [3, 4, 5, 6]) {
      const exchanges = [{ name: 'x', size, low: 1, high: 2, signalsAfterBrake }];
      expect(kindsIn({ exchanges, tasks: [{ name: 'a', program }] })).toEqual(
        size < 3 + signalsAfterBrake ? ['overflow'] : [],
      );
    }
  });

  it('whose line is never enabled leaves its task waiting for ever', () => {
    const exchanges = [{ name: 'x', size: 2, low: 1, high: 1 }];
    expect(kindsIn({ exchanges, tasks: [{ name: 'a', program: program.toSpliced(1, 1) }] })).toEqual(['deadlock']);
  });
});

describe('programs', () => {
  const take = { op: 'SF$RCIW', semaphore: 's', units: 1 };
  const give = { op: 'SF$SEND', semaphore: 's', units: 1 };

  it('deadlock though another task runs on', () => {
    expect(kindsIn({ semaphores: [{ name: 's' }], tasks: [{ name: 'a', program: [take] }, { name: 'b' }] })).toEqual([
      'deadlock',
    ]);
  });

  it('may end by suspending themselves, unless that leaves nobody', () => {
    const once = { name: 'a', program: [{ op: 'TS$SUSP', task: 'a' }] };
    expect(kindsIn({ tasks: [once, { name: 'b' }] })).toEqual([]);
    expect(kindsIn({ tasks: [once] })).toEqual(['deadlock']);
  });

  it('starve on a semaphore that timing can keep from them, in a loop that closes', () => {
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
    const { findings } = exploreDesign({ semaphores: [{ name: 's' }, { name: 't' }], tasks }, 500);
    const [{ kind, message, loopFrom, scenario }] = findings;
    expect({ kind, message }).toEqual({ kind: 'starvation', message: 'slow waits on s and may never run again' });
    const instance = model.boot(scenario.system);
    const states = scenario.steps.map((step) => instance.step(step) && { ...instance.state(), clock: 0 });
    expect(states.at(-1)).toEqual(states[(loopFrom as number) - 1]);
    expect(scenario.steps.slice(loopFrom).map(formatStep)).toEqual(
      expect.arrayContaining(['tick', 'SF$RCNW(t, 1)', 'SF$INIT(t, 1)']),
    );
  });

  it('cannot pass on a segment that did not come', () => {
    const program = [
      { op: 'MB$RCNW', mailbox: 'm' },
      { op: 'MB$SEND', mailbox: 'm' },
    ];
    const design = (segments: string[]) => ({
      segments: [{ name: 'g' }],
      mailboxes: [{ name: 'm', segments }],
      tasks: [{ name: 'a', program }],
    });
    expect(kindsIn(design([]))).toEqual(['no-segment']);
    expect(kindsIn(design(['g']))).toEqual([]);
  });

  it('with an absolute limit are explored on the exact clock', () => {
    const program = [
      { op: 'TS$WAIT', until: 12 },
      { op: 'MB$SEND', mailbox: 'm' },
    ];
    const { findings } = exploreDesign({ clock: 10, mailboxes: [{ name: 'm' }], tasks: [{ name: 'a', program }] }, 100);
    expect(findings[0].scenario.steps.map(formatStep).sort()).toEqual(['TS$WAIT(12)', 'tick', 'tick']);
  });
});
