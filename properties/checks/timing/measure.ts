// Times every step in every situation, at each number of tasks, and holds the figures against the nucleus's bounds.

import type { Stretch } from '../../../emulator/cpu/index.js';
import type { PlacedModule } from '../../../emulator/toolchain/linker/image.js';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { CALL_NAMES, type CallName, MAX_TASKS, type Operation } from '../../../model/vocabulary/index.js';
import type { Bound, FreeRun, Losses, Spread, Timing, TimingResult } from './result.js';
import { IDLE_SITUATIONS, PROBES, SIGN, SITUATIONS, type Situation, TICK, timingSystem } from './situations.js';
import { reach, timeStep } from './stopwatch.js';
import { StormMeter } from './storm.js';
import { BUILT_CASES, type BuiltCase, runFree, timeChainCosts, timeWorstCases } from './worst-cases.js';

const TASK_COUNTS: readonly number[] = [2, 16, MAX_TASKS];

export const LIMITS = { codeBytes: 3072, tickSwitch: 750, interruptsOff: 400 } as const;

/** What one number of tasks gave. */
interface Survey {
  readonly samples: ReadonlyMap<Operation, readonly number[]>;
  readonly latencies: readonly number[];
  readonly interruptsOff: Stretch;
}

/** Throws a `KernelFault` if the nucleus breaks a contract. */
export function measureTiming(kernel: NucleusKernel): TimingResult {
  const meter = new StormMeter();
  const surveys = TASK_COUNTS.map((tasks: number): Survey => survey(kernel, tasks, meter));
  const timingOf = (op: Operation): Timing => timing(surveys.map(({ samples }: Survey) => samples.get(op) ?? []));
  const stretches = surveys.map(({ interruptsOff }: Survey): Stretch => interruptsOff);
  const longest = stretches.reduce((one: Stretch, other: Stretch) => (other.states > one.states ? other : one));
  const start = kernel.firmware.instructions.get(longest.from);

  const modules = kernel.firmware.modules.map(({ file, code, absoluteBytes }: PlacedModule) => ({
    file,
    bytes: code.end - code.start + absoluteBytes,
  }));
  const codeBytes = modules.reduce((sum: number, { bytes }: { bytes: number }): number => sum + bytes, 0);
  const tickSwitch = timeStep(kernel.boot(timingSystem(2)), TICK);
  const bounds: Bound[] = [
    { name: 'code, with Wboot', unit: 'bytes', measured: codeBytes, limit: LIMITS.codeBytes },
    { name: 'tick with a task switch', unit: 'T-states', measured: tickSwitch, limit: LIMITS.tickSwitch },
    { name: 'interrupts off', unit: 'T-states', measured: longest.states, limit: LIMITS.interruptsOff },
  ];
  const freeRuns = BUILT_CASES.map((built: BuiltCase): FreeRun => runFree(kernel, built));
  const storm = meter.totals;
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
    worstCases: timeWorstCases(kernel, TASK_COUNTS),
    timeChains: timeChainCosts(kernel),
    freeRuns,
    storm,
  };
}

function survey(kernel: NucleusKernel, tasks: number, meter: StormMeter): Survey {
  const system = timingSystem(tasks);
  const samples = new Map<Operation, number[]>();
  const { interruptsOff } = kernel.boot(system).cpu;
  interruptsOff.clear();
  meter.forget();
  for (const situation of SITUATIONS) {
    const rig = reach(kernel, system, situation(tasks));
    const { running, clock } = rig.state();
    const before = rig.save();
    for (const step of running === null ? [TICK, SIGN] : PROBES) {
      samples.set(step.op, [...(samples.get(step.op) ?? []), timeStep(rig, step, before)]);
      meter.sweep(rig, step, clock, before);
    }
    meter.readStacks(rig);
  }
  const latency = (situation: Situation): number => timeStep(reach(kernel, system, situation(tasks)), SIGN);
  return { samples, latencies: IDLE_SITUATIONS.map(latency), interruptsOff: interruptsOff.longest };
}

function timing(samplesByTasks: readonly (readonly number[])[]): Timing {
  const spreadOf = (all: readonly number[]): Spread => ({ best: Math.min(...all), worst: Math.max(...all) });
  return { ...spreadOf(samplesByTasks.flat()), byTasks: samplesByTasks.map(spreadOf) };
}
