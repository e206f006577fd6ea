// The steps of a scenario: a tick, a signal from an IT routine, or a call by the running task.

export type ObjectArgument = 'task' | 'semaphore' | 'segment' | 'mailbox' | 'exchange';
export type NumberArgument = 'priority' | 'units' | 'count' | 'until' | 'ticks';
export type ArgumentName = ObjectArgument | NumberArgument;

/** The 29 calls, each with its arguments in calling order. */
export const CALL_ARGUMENTS = {
  TS$TOKEN: [],
  TS$GPRI: ['task'],
  TS$SPRI: ['task', 'priority'],
  TS$WAIT: ['until'],
  TS$DLAY: ['ticks'],
  TS$SUSP: ['task'],
  TS$RESM: ['task'],
  SF$RCIW: ['semaphore', 'units'],
  SF$RCAW: ['semaphore', 'units', 'until'],
  SF$RCRW: ['semaphore', 'units', 'ticks'],
  SF$RCNW: ['semaphore', 'units'],
  SF$SEND: ['semaphore', 'units'],
  SF$INIT: ['semaphore', 'count'],
  MB$SEND: ['mailbox', 'segment'],
  MB$RCIW: ['mailbox'],
  MB$RCAW: ['mailbox', 'until'],
  MB$RCRW: ['mailbox', 'ticks'],
  MB$RCNW: ['mailbox'],
  IT$CNIW: ['exchange'],
  IT$CNAW: ['exchange', 'until'],
  IT$CNRW: ['exchange', 'ticks'],
  IT$CNNW: ['exchange'],
  IT$DCON: ['exchange'],
  IT$DISA: ['exchange'],
  IT$ENAB: ['exchange'],
  IT$TSIW: ['exchange'],
  IT$TSNW: ['exchange'],
  IT$ACKN: ['exchange'],
  IT$SIGN: ['exchange'],
} as const satisfies Record<string, readonly ArgumentName[]>;

export type CallName = keyof typeof CALL_ARGUMENTS;
export const CALL_NAMES: readonly CallName[] = Object.keys(CALL_ARGUMENTS) as CallName[];

/** The step that makes the named call, such as `{ op: 'SF$SEND', semaphore: 's', units: 1 }`. */
export type CallOf<Name extends CallName> = Name extends CallName
  ? { readonly op: Name } & {
      readonly [Key in (typeof CALL_ARGUMENTS)[Name][number]]: Key extends ObjectArgument ? string : number;
    }
  : never;

export interface Tick {
  readonly op: 'tick';
  /** 1 if absent. */
  readonly times?: number;
}

export type Sign = CallOf<'IT$SIGN'>;
export type TaskCall = CallOf<Exclude<CallName, 'IT$SIGN'>>;
export type Step = Tick | Sign | TaskCall;
export type Operation = Step['op'];

/** Any step, seen by code that treats all operations alike. */
export type StepFields = { readonly op: Operation; readonly times?: number } & {
  readonly [Key in ObjectArgument]?: string;
} & { readonly [Key in NumberArgument]?: number };

export function isTaskCall({ op }: StepFields): boolean {
  return op !== 'tick' && op !== 'IT$SIGN';
}

export function ticksIn(step: StepFields): number {
  return step.op === 'tick' ? (step.times ?? 1) : 0;
}

/** A step as the manual writes it: `SF$RCRW(s, 2, 5)`, `tick` or `tick x3`. */
export function formatStep(step: Step): string {
  if (step.op === 'tick') return (step.times ?? 1) === 1 ? 'tick' : `tick x${step.times}`;
  const fields: StepFields = step;
  return `${step.op}(${CALL_ARGUMENTS[step.op].map((name: ArgumentName) => fields[name]).join(', ')})`;
}
