// The steps of a scenario: a tick, a signal or a send from an interrupt, or a call by the running task.

import {
  type ArgumentName,
  type ArgumentOf,
  CALLS,
  type CallName,
  type NumberArgument,
  type ObjectArgument,
} from './calls.js';

/** The step that makes the named call, such as `{ op: 'SF$SEND', semaphore: 's', units: 1 }`. */
export type CallOf<Name extends CallName> = Name extends CallName
  ? { readonly op: Name } & {
      readonly [Key in ArgumentOf<Name>]: Key extends ObjectArgument ? string : number;
    }
  : never;

export interface Tick {
  readonly op: 'tick';
  /** 1 if absent. */
  readonly times?: number;
}

export type Sign = CallOf<'IT$SIGN'>;
export type TaskCall = CallOf<Exclude<CallName, 'IT$SIGN'>>;
/** A send that has no caller. It acts while the CPU idles too, and its status is the observation's `sign`. */
export type InterruptSend = CallOf<'SF$SEND' | 'MB$SEND'> & { readonly by: 'interrupt' };
export type Step = Tick | Sign | TaskCall | InterruptSend;
export type Operation = Step['op'];

/** Any step, seen by code that treats all operations alike. */
export type StepFields = { readonly op: Operation; readonly times?: number; readonly by?: 'interrupt' } & {
  readonly [Key in ObjectArgument]?: string;
} & { readonly [Key in NumberArgument]?: number };

export function isTaskCall({ op, by }: StepFields): boolean {
  return op !== 'tick' && op !== 'IT$SIGN' && by === undefined;
}

export function isInterruptSend(step: StepFields): step is InterruptSend {
  return step.by !== undefined;
}

export function ticksIn(step: StepFields): number {
  return step.op === 'tick' ? (step.times ?? 1) : 0;
}

/** A step as the manual writes it: `SF$RCRW(s, 2, 5)`, `tick` or `tick x3`. */
export function formatStep(step: Step): string {
  return written(step, (_: ArgumentName, value: unknown) => `${value}`);
}

/** For a reader who does not know the order of the arguments: `SF$RCRW(s, units 2, ticks 5)`. */
export function labelledStep(step: Step): string {
  return written(step, (name: ArgumentName, value: unknown) =>
    typeof value === 'number' ? `${name} ${value}` : `${value}`,
  );
}

function written(step: Step, argument: (name: ArgumentName, value: unknown) => string): string {
  if (step.op === 'tick') return (step.times ?? 1) === 1 ? 'tick' : `tick x${step.times}`;
  const fields: StepFields = step;
  const call = `${step.op}(${CALLS[step.op].args.map((name: ArgumentName) => argument(name, fields[name])).join(', ')})`;
  return isInterruptSend(fields) ? `${call} by interrupt` : call;
}

/** The first step that makes a call outside the given ones. With none given, all are permitted. */
export function firstBarred(steps: readonly Step[], calls: readonly CallName[] | undefined): Step | undefined {
  return calls && steps.find(({ op }: Step) => op !== 'tick' && !calls.includes(op));
}

export function tickStep(times: number): Step {
  return times === 1 ? { op: 'tick' } : { op: 'tick', times };
}
