// Times every step in every situation, at each number of tasks, and holds the figures against the nucleus's limits.

import type { Stretch } from '../../../emulator/cpu/index.js';
import type { PlacedModule } from '../../../emulator/toolchain/linker/image.js';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { CALL_NAMES, type CallName, MAX_TASKS, type Operation, type System } from '../../../model/vocabulary/index.js';
import type { Bound, FreeRun, Losses, Spread, Timing, TimingResult, WorstCase } from './result.js';
import {
  IDLE_SITUATIONS,
  PROBES,
  SIGN,
  SITUATIONS,
  type Situation,
  TICK,
  timingSystem,
  withManyClasses,
} from './situations.js';
import { reach, timeStep } from './stopwatch.js';
import { StormMeter } from './storm.js';
import {
  BUILT_CASES,
  type BuiltCase,
  runFree,
  timeChainCosts,
  timeSignalWithTick,
  timeWorstCases,
} from './worst-cases.js';

const TASK_COUNTS: readonly number[] = [2, 16, MAX_TASKS];

export const LIMITS = { codeBytes: 3072, tickSwitch: 750, interruptsOff: 400 } as const;

/** What one number of tasks gave. */
interface Survey {
  readonly samples: ReadonlyMap<Operation, readonly number[]>;
  readonly latencies: readonly number[];
}

interface FullSurvey extends Survey {
  readonly worstCases: ReadonlyMap<string, number>;
  readonly interruptsOff: Stretch;
}

/** The observed figures alone. Throws a `KernelFault` if the nucleus breaks a contract. */
export function measureTiming(kernel: NucleusKernel): TimingResult {
  const meter = new StormMeter();
  const surveys = TASK_COUNTS.map((tasks: number): FullSurvey => surveyFully(kernel, tasks, meter));
  const timingOf = (op: Operation): Timing => timing(surveys.map(({ samples }: Survey) => samples.get(op) ?? []));
  const stretches = surveys.map(({ interruptsOff }: FullSurvey): Stretch => interruptsOff);
  const longest = stretches.reduce((one: Stretch, other: Stretch) => (other.states > one.states ? other : one));
  const start = kernel.firmware.instructions.get(longest.from);

  const modules = kernel.firmware.modules.map(({ file, code, absoluteBytes }: PlacedModule) => ({
    file,
    bytes: code.end - code.start + absoluteBytes,
  }));
  const codeBytes = modules.reduce((sum: number, { bytes }: { bytes: number }): number => sum + bytes, 0);
  const tickSwitch = timeStep(kernel.boot(timingSystem(2)), TICK);
  const storm = meter.totals;
  const { layout } = kernel.firmware;
  const bounds: Bound[] = [
    { name: 'code, with Wboot', unit: 'bytes', measured: codeBytes, limit: LIMITS.codeBytes },
    { name: 'tick with a task switch', unit: 'T-states', measured: tickSwitch, limit: LIMITS.tickSwitch },
    { name: 'interrupts off', unit: 'T-states', measured: longest.states, limit: LIMITS.interruptsOff },
    { name: 'task stack', unit: 'bytes', measured: storm.taskStack, limit: storm.stackReserve },
    { name: 'system stack', unit: 'bytes', measured: storm.systemStack, limit: 0x10000 - layout.SYSTEM_STACK },
  ];
  const freeRuns = BUILT_CASES.map((built: BuiltCase): FreeRun => runFree(kernel, built));
  const lostNothing = ({ ticksLost, signalsLost }: Losses): boolean => ticksLost === 0 && signalsLost === 0;
  return {
    formatVersion: 1,
    ok: bounds.every(({ measured, limit }: Bound) => measured <= limit) && [...freeRuns, storm].every(lostNothing),
    codeBytes,
    tickSwitch,
    maxInterruptsOff: longest.states,
    maxInterruptsOffAt: start ? { file: start.file, line: start.line } : null,
    bounds,
    modules,
    taskCounts: TASK_COUNTS,
    calls: Object.fromEntries(CALL_NAMES.map((op: CallName) => [op, timingOf(op)])) as TimingResult['calls'],
    tick: timingOf('tick'),
    latency: timing(surveys.map(({ latencies }: Survey) => latencies)),
    interruptsOff: stretches.map(({ states }: Stretch): number => states),
    worstCases: [...surveys[0].worstCases.keys()].map(
      (name: string): WorstCase => ({
        name,
        states: surveys.map(({ worstCases }: FullSurvey): number => worstCases.get(name) as number),
      }),
    ),
    timeChains: timeChainCosts(kernel),
    freeRuns,
    storm,
    manyClasses: worstOf(survey(kernel, withManyClasses(timingSystem(MAX_TASKS)))),
  };
}

function surveyFully(kernel: NucleusKernel, tasks: number, meter: StormMeter): FullSurvey {
  const system = timingSystem(tasks);
  const { interruptsOff } = kernel.boot(system).cpu;
  interruptsOff.clear();
  meter.forget();
  const found = { ...survey(kernel, system, meter), worstCases: timeWorstCases(kernel, tasks) };
  return { ...found, interruptsOff: interruptsOff.longest };
}

function survey(kernel: NucleusKernel, system: System, meter?: StormMeter): Survey {
  const tasks = system.tasks.length;
  const samples = new Map<Operation, number[]>();
  for (const situation of SITUATIONS) {
    const rig = reach(kernel, system, situation(tasks));
    const { running, clock } = rig.state();
    const before = rig.save();
    for (const step of running === null ? [TICK, SIGN] : PROBES) {
      samples.set(step.op, [...(samples.get(step.op) ?? []), timeStep(rig, step, before)]);
      meter?.sweep(rig, step, clock, before);
    }
    meter?.readStacks(rig);
  }
  const latency = (situation: Situation): number => timeStep(reach(kernel, system, situation(tasks)), SIGN);
  return { samples, latencies: [...IDLE_SITUATIONS.map(latency), timeSignalWithTick(kernel, system)] };
}

function worstOf({ samples, latencies }: Survey): Record<string, number> {
  const all = [...samples, ['latency', latencies] as const];
  return Object.fromEntries(all.map(([name, states]): [string, number] => [name, Math.max(...states)]));
}

function timing(samplesByTasks: readonly (readonly number[])[]): Timing {
  const spreadOf = (all: readonly number[]): Spread => ({ best: Math.min(...all), worst: Math.max(...all) });
  return { ...spreadOf(samplesByTasks.flat()), byTasks: samplesByTasks.map(spreadOf) };
}
