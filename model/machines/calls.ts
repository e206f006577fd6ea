// Which machine each call is for, and as which event. The forms of a call (IW, AW, RW, NW) share one event.

import type { CallOf, StepFields, TaskCall } from '../vocabulary/index.js';
import type { Name, Request, TaskName } from './messages.js';

/** The event that carries the call in `messages.ts`, and the argument that names a machine which takes that event. */
type Route<Op extends TaskCall['op'], Each = Request> = Each extends {
  type: infer Type;
  to: Name<infer Kind>;
  task: TaskName;
  call: { op: infer Ops };
}
  ? Op extends Ops
    ? readonly [event: Type, addressee: (Kind & keyof CallOf<Op>) | (Kind extends 'task' ? 'caller' : never)]
    : never
  : never;

const ROUTES: { readonly [Op in TaskCall['op']]: Route<Op> } = {
  TS$TOKEN: ['TS$TOKEN', 'caller'],
  TS$GPRI: ['TS$GPRI', 'task'],
  TS$SPRI: ['TS$SPRI', 'task'],
  TS$WAIT: ['TS$WAIT', 'caller'],
  TS$DLAY: ['TS$DLAY', 'caller'],
  TS$SUSP: ['TS$SUSP', 'task'],
  TS$RESM: ['TS$RESM', 'task'],
  SF$RCIW: ['SF$RCxW', 'semaphore'],
  SF$RCAW: ['SF$RCxW', 'semaphore'],
  SF$RCRW: ['SF$RCxW', 'semaphore'],
  SF$RCNW: ['SF$RCxW', 'semaphore'],
  SF$SEND: ['SF$SEND', 'semaphore'],
  SF$INIT: ['SF$INIT', 'semaphore'],
  MB$SEND: ['MB$SEND', 'segment'],
  MB$RCIW: ['MB$RCxW', 'mailbox'],
  MB$RCAW: ['MB$RCxW', 'mailbox'],
  MB$RCRW: ['MB$RCxW', 'mailbox'],
  MB$RCNW: ['MB$RCxW', 'mailbox'],
  IT$CNIW: ['IT$CNxW', 'exchange'],
  IT$CNAW: ['IT$CNxW', 'exchange'],
  IT$CNRW: ['IT$CNxW', 'exchange'],
  IT$CNNW: ['IT$CNxW', 'exchange'],
  IT$DCON: ['IT$DCON', 'exchange'],
  IT$DISA: ['IT$DISA', 'exchange'],
  IT$ENAB: ['IT$ENAB', 'exchange'],
  IT$TSIW: ['IT$TSxW', 'exchange'],
  IT$TSNW: ['IT$TSxW', 'exchange'],
  IT$ACKN: ['IT$ACKN', 'exchange'],
};

export function callBy(caller: TaskName, call: TaskCall): Request {
  const [type, addressee] = ROUTES[call.op];
  return { type, to: addressee === 'caller' ? caller : (call as StepFields)[addressee], task: caller, call } as Request;
}
