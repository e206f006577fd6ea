// The whole check: what is observed, what is proven, and each held against the other.

import type { Annotation } from '../../../emulator/cpu/index.js';
import { lacksAnnotations } from '../../../impl/nucleus/annotations.js';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { CALL_NAMES, type CallName, KernelFault, MAX_PRIORITIES, MAX_TASKS } from '../../../model/vocabulary/index.js';
import { Program } from './analysis/program.js';
import { isBounded, statesFor, type Time, Times } from './analysis/times.js';
import { measureTiming } from './measure.js';
import type { Bound, Formula, Proven, Spread, TimingFailure, TimingResult } from './result.js';
import { proveSafety } from './safety.js';
import { CLASSES, timingSystem } from './situations.js';

const PROVEN_AS = {
  'interrupts off': 'maxInterruptsOff',
  'task stack': 'taskStack',
  'system stack': 'systemStack',
} as const;

export function checkTiming(kernel: NucleusKernel): TimingResult | TimingFailure {
  let observed: TimingResult;
  try {
    observed = measureTiming(kernel);
  } catch (error) {
    if (!(error instanceof KernelFault)) throw error;
    const { faults, unbounded, paths } = proveSafety(programOf(kernel));
    return { formatVersion: 1, ok: false, fault: error.message, faults: [...faults, ...unbounded], paths };
  }
  const proven = prove(kernel, observed);
  const bounds = observed.bounds.map((bound: Bound): Bound => {
    const key = PROVEN_AS[bound.name as keyof typeof PROVEN_AS];
    return key === undefined ? bound : { ...bound, proven: proven[key] };
  });
  const complete = proven.unproven.length === 0 && bounds.every((bound: Bound): boolean => bound.proven !== null);
  return { ...observed, ok: observed.ok && proven.faults.length === 0, complete, bounds, proven };
}

export function programOf({ firmware }: NucleusKernel, refuted: ReadonlySet<Annotation> = new Set()): Program {
  const claims = firmware.annotations.claims.filter((claim: Annotation): boolean => !refuted.has(claim));
  return new Program(firmware.linked, claims);
}

function prove(kernel: NucleusKernel, observed: TimingResult): Proven {
  const program = programOf(kernel, kernel.boot(timingSystem(1)).target.annotations.refuted);
  const { sources } = program.nucleus;
  const unannotated = Object.keys(sources).filter((file: string): boolean => lacksAnnotations(file, sources));
  const { faults, unbounded, lost, ...safety } = proveSafety(program);
  const { formulas, unproven } = proveTimes(program, observed);
  const bounds = { maxInterruptsOff: observed.maxInterruptsOff, ...observed.storm };
  for (const [name, key] of Object.entries(PROVEN_AS)) {
    if ((safety[key] ?? Number.POSITIVE_INFINITY) >= bounds[key]) continue;
    safety[key] = null;
    unproven.push(`No bound for ${name}. ${EXCEEDED}`);
  }
  const unfollowed = lost.map((reason: string): string => `No bound for interrupts off or the stacks. ${reason}`);
  const atFullSize = (name: string): number | null => formulas[name] && statesFor(formulas[name], MAX_TASKS, CLASSES);
  return {
    ...safety,
    tasks: MAX_TASKS,
    classes: CLASSES,
    tick: atFullSize('tick'),
    latency: atFullSize('latency'),
    calls: Object.fromEntries(CALL_NAMES.map((op: CallName) => [op, atFullSize(op)])) as Proven['calls'],
    formulas,
    unannotated,
    // Sources from before there were annotations are not failed for the want of one.
    faults: [...faults, ...unbounded, ...(unannotated.length === 0 ? unfollowed : [])],
    unproven: [...(unannotated.length === 0 ? [] : unfollowed), ...unproven],
  };
}

const EXCEEDED = 'A run exceeded the one found, so the code breaks an assumption of the analysis.';

function proveTimes(program: Program, observed: TimingResult): { formulas: Proven['formulas']; unproven: string[] } {
  const times = new Times(program);
  const all: [string, Time][] = [
    // The rig links every call.
    ...CALL_NAMES.map((op: CallName): [string, Time] => [op, times.call(op) as Time]),
    ['tick', times.tick()],
    ['latency', times.interruptToTask()],
  ];
  const formulas: Record<string, Formula | null> = {};
  const namesByReason = new Map<string, string[]>();
  for (const [name, time] of all) {
    formulas[name] = isBounded(time) && !isExceeded(time, name, observed) ? time : null;
    if (formulas[name] !== null) continue;
    const reason = isBounded(time) ? EXCEEDED : program.sentence(time);
    namesByReason.set(reason, [...(namesByReason.get(reason) ?? []), name === 'latency' ? 'interrupt to task' : name]);
  }
  return {
    formulas,
    unproven: [...namesByReason].map(([reason, names]) => `No bound for ${names.join(', ')}. ${reason}`),
  };
}

function isExceeded(formula: Formula, name: string, observed: TimingResult): boolean {
  const { byTasks } = name === 'tick' || name === 'latency' ? observed[name] : observed.calls[name as CallName];
  return (
    byTasks.some(({ worst }: Spread, at: number) => worst > statesFor(formula, observed.taskCounts[at], CLASSES)) ||
    (observed.manyClasses?.[name] ?? 0) > statesFor(formula, MAX_TASKS, MAX_PRIORITIES)
  );
}
