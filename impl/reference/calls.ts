// Routes each call that a task can make to the object that carries it out.

import type { TaskCall } from '../../model/vocabulary/index.js';
import type { Objects } from './objects.js';
import type { Outcome, Task } from './task.js';
import { resume, setPriority, suspend } from './task-manager.js';

export function makeCall(objects: Objects, caller: Task, call: TaskCall): Outcome {
  const { waits, tasks, semaphores, mailboxes, exchanges } = objects;
  switch (call.op) {
    case 'TS$TOKEN':
      return { status: 'ok', value: caller.name };
    case 'TS$GPRI':
      return { status: 'ok', value: tasks.get(call.task).priority };
    case 'TS$SPRI':
      return setPriority(objects, tasks.get(call.task), call.priority);
    case 'TS$WAIT':
      return waits.sleepUntil(caller, call.until);
    case 'TS$DLAY':
      return waits.sleep(caller, call.ticks);
    case 'TS$SUSP':
      return suspend(objects, tasks.get(call.task));
    case 'TS$RESM':
      return resume(objects, tasks.get(call.task));

    case 'SF$RCIW':
      return semaphores.get(call.semaphore).receive(caller, call.units, 'endless');
    case 'SF$RCAW':
      return semaphores.get(call.semaphore).receive(caller, call.units, waits.until(call.until));
    case 'SF$RCRW':
      return semaphores.get(call.semaphore).receive(caller, call.units, call.ticks);
    case 'SF$RCNW':
      return semaphores.get(call.semaphore).receive(caller, call.units, 'no wait');
    case 'SF$SEND':
      return semaphores.get(call.semaphore).send(call.units);
    case 'SF$INIT':
      return semaphores.get(call.semaphore).init(call.count);

    case 'MB$SEND':
      return mailboxes.get(call.mailbox).send(call.segment, mailboxes.all);
    case 'MB$RCIW':
      return mailboxes.get(call.mailbox).receive(caller, 'endless');
    case 'MB$RCAW':
      return mailboxes.get(call.mailbox).receive(caller, waits.until(call.until));
    case 'MB$RCRW':
      return mailboxes.get(call.mailbox).receive(caller, call.ticks);
    case 'MB$RCNW':
      return mailboxes.get(call.mailbox).receive(caller, 'no wait');

    case 'IT$CNIW':
      return exchanges.get(call.exchange).connect(caller, 'endless');
    case 'IT$CNAW':
      return exchanges.get(call.exchange).connect(caller, waits.until(call.until));
    case 'IT$CNRW':
      return exchanges.get(call.exchange).connect(caller, call.ticks);
    case 'IT$CNNW':
      return exchanges.get(call.exchange).connect(caller, 'no wait');
    case 'IT$DCON':
      return exchanges.get(call.exchange).disconnect(caller);
    case 'IT$DISA':
      return exchanges.get(call.exchange).setGate(caller, false);
    case 'IT$ENAB':
      return exchanges.get(call.exchange).setGate(caller, true);
    case 'IT$TSIW':
      return exchanges.get(call.exchange).take(caller, 'endless');
    case 'IT$TSNW':
      return exchanges.get(call.exchange).take(caller, 'no wait');
    case 'IT$ACKN':
      return exchanges.get(call.exchange).acknowledge(caller);
  }
}
