// What a report reads of each result file. A file is checked against this first, so that a damaged one is named.

import { z } from 'zod';
import { CALL_NAMES } from '../../../model/vocabulary/index.js';
import { parseScenario } from '../../../properties/harness/formats/index.js';
import type { Results } from '../../../reports/checks/results.js';

const count = z.number().nonnegative();
const text = z.string();
const texts = z.array(text);
const counts = z.record(text, count);

const scenario = z.looseObject({}).refine(({ system, steps }): boolean => {
  try {
    return Boolean(parseScenario({ system, steps }));
  } catch {
    return false;
  }
}, 'it holds no valid scenario');

const failure = z.object({
  step: count,
  blamed: texts,
  message: text,
  difference: z.object({ path: text, values: z.array(z.object({ kernel: text, value: text })) }).optional(),
});

const modelCoverage = z.object({ states: counts, transitions: counts });

const nucleusCoverage = z
  .object({
    sources: z.record(text, text),
    instructions: z.array(z.object({ file: text, line: count, runs: count, taken: count.nullable() })),
  })
  .refine(({ sources, instructions }) => instructions.every(({ file }) => file in sources), 'a source is missing');

const verify = z
  .object({
    ok: z.boolean(),
    seed: count,
    runs: count,
    steps: count,
    seconds: count,
    kernels: texts,
    bounds: z.object({
      calls: z.array(z.enum(CALL_NAMES)).optional(),
      system: z.object({ tasks: z.array(z.unknown()) }).optional(),
    }),
    stoppedBy: z.enum(['runs', 'time', 'fault', 'interrupt']),
    invariants: texts,
    coverage: z.object({
      model: modelCoverage,
      nucleus: nucleusCoverage.optional(),
      calls: z.record(z.enum(CALL_NAMES), counts),
      sometimes: counts,
    }),
    growth: z.array(z.object({ steps: count, transitions: count, statuses: count, sometimes: count })),
    counterexample: scenario.and(z.looseObject({ failure, shrunkFrom: count })).optional(),
  })
  .refine(
    ({ ok, counterexample }) => ok === (counterexample === undefined),
    'its verdict and its counterexample disagree',
  );

const races = z.object({
  ok: z.boolean(),
  complete: z.boolean(),
  coverage: nucleusCoverage,
  interruptsOff: z.object({ limit: count }),
  seed: count,
  seconds: count,
  injections: count,
  shapes: counts,
  targets: counts,
  states: count,
  maxInterruptsOff: count,
  instructions: z.object({
    interruptible: count,
    hit: count,
    missed: z.array(z.object({ file: text, line: count, text })),
  }),
  counterexample: scenario
    .and(z.looseObject({ failure: failure.extend({ objections: z.array(z.object({})) }) }))
    .optional(),
});

const timed = z.object({ byTasks: z.array(z.object({ best: count, worst: count })) });
const losses = z.object({ ticks: count, ticksLost: count, signals: count, signalsLost: count });

const timing = z.object({
  ok: z.boolean(),
  codeBytes: count,
  tickSwitch: count,
  maxInterruptsOff: count,
  bounds: z.array(z.object({ name: text, measured: count, limit: count })),
  modules: z.array(z.object({ file: text, bytes: count })),
  taskCounts: z.array(count),
  calls: z.record(text, timed),
  tick: timed,
  latency: timed,
  interruptsOff: z.array(count),
  worstCases: z.array(z.object({ name: text, states: z.array(count) })),
  timeChains: z.array(z.object({ timeChains: count, mean: count, worst: count })),
  freeRuns: z.array(losses),
  storm: losses,
});

const explored = z.object({
  ok: z.boolean(),
  complete: z.boolean(),
  states: count,
  transitions: count,
  seconds: count,
});

const explore = explored.extend({
  kernels: texts,
  skipped: texts,
  systems: z.array(
    explored.extend({
      name: text,
      bounds: texts,
      properties: z.array(
        z.object({ name: text, verdict: z.enum(['holds', 'broken', 'unsettled', 'vacuous', 'noted']) }),
      ),
      findings: z.array(z.object({ fault: z.boolean(), message: text, scenario })),
    }),
  ),
});

const mutant = z.object({ description: text, kill: z.object({ by: text }).optional() });

const mutate = z.object({
  ok: z.boolean(),
  seconds: count,
  battery: z.object({ steps: count, injections: count }),
  population: count,
  total: count,
  killed: count,
  threshold: count,
  survivors: z.array(mutant),
  mutants: z.array(mutant),
  named: z.array(mutant),
});

const nice = z.object({
  ok: z.boolean(),
  seconds: count,
  runs: count,
  sends: count,
  properties: texts,
  chart: z.object({
    name: text,
    states: z.array(z.object({ id: text, name: text, entry: texts, exit: texts })).min(1),
    transitions: z.array(z.object({ id: text, source: text, event: text, actions: texts })),
  }),
  coverage: modelCoverage,
  listing: nucleusCoverage,
  sometimes: counts,
  counterexample: z.object({ violations: z.array(z.object({ property: text })), story: texts }).optional(),
});

export const RESULT_SHAPES: Record<keyof Results, z.ZodType> = { verify, races, timing, explore, mutate, nice };
