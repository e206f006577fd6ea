// How the viewer puts steps, results and parts of a state into words.

import {
  describeWait,
  isTaskCall,
  type KernelState,
  labelledStep,
  type Result,
  type Return,
  type System,
  type Wait,
} from '../../model/vocabulary/index.js';
import type { Path } from '../../properties/harness/playback/result.js';
import { type Moment, valueAt } from './moments.js';

export const NOTHING: string = 'none';

/** Names the statecharts that a system runs on. */
export function chartsKey({ rules }: System): string {
  return JSON.stringify(rules ?? 'termes');
}

export function describeResult({ status, value }: Result): string {
  return value === undefined ? status : `${status} ${value}`;
}

export function describeReturns(returns: readonly Return[]): string {
  return returns.map((returned) => `${returned.task}: ${describeResult(returned)}`).join(', ') || NOTHING;
}

export function describeWaitInFull(wait: Wait): string {
  const { object, units, deadline } = wait;
  const what = units === null ? describeWait(wait) : `waits for ${units} of ${object}`;
  return deadline === null ? what : `${what} until ${deadline}`;
}

/** Who made the step, what it was, and what came of it. */
export function describeMoment({ step, before, after }: Moment): { actor: string; action: string; outcome: string } {
  const outcome = after.running === null ? 'the CPU idles' : `${after.running} runs`;
  if (step === null) return { actor: '', action: 'boot', outcome };
  const action = labelledStep(step);
  if (step.op === 'tick') return { actor: '', action, outcome: `the clock is at ${after.clock}; ${outcome}` };
  if (step.op === 'IT$SIGN') return { actor: 'An interrupt raises', action, outcome };
  if (!isTaskCall(step)) return { actor: '', action, outcome };
  if (before.running === null) return { actor: 'No task is there to call', action, outcome };
  return { actor: `${before.running} calls`, action, outcome };
}

const TOP_LEVEL: Record<string, string> = { cursor: 'table cursor', timers: 'time chains', running: 'running task' };

export function describePath(state: KernelState, [list, index, field]: Path): string {
  if (index === undefined) return TOP_LEVEL[list] ?? String(list);
  if (list === 'ready') return `ready chain ${index}`;
  return [valueAt(state, [list, index, 'name']), field].filter((part) => part !== undefined).join(' · ');
}

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return NOTHING;
  if (Array.isArray(value)) return value.map(describeValue).join(', ') || NOTHING;
  if (typeof value !== 'object') return String(value);
  if ('status' in value) return describeResult(value as Result);
  return 'kind' in value ? describeWaitInFull(value as Wait) : JSON.stringify(value);
}
