// Wboot: creates every object of a system, to be found by name.

import { rulesOf, type System } from '../../model/vocabulary/index.js';
import { Choices, type Chooser } from './choices.js';
import { Exchange } from './exchange.js';
import { Mailbox } from './mailbox.js';
import { Scheduler } from './scheduler.js';
import { Semaphore } from './semaphore.js';
import { createTask, type Task } from './task.js';
import { Waits } from './waits.js';

/** The objects of one kind. */
class Directory<Item extends { readonly name: string }> {
  private readonly byName: Map<string, Item> = new Map();

  constructor(readonly all: readonly Item[]) {
    for (const item of all) this.byName.set(item.name, item);
  }

  get(name: string): Item {
    const item = this.byName.get(name);
    if (!item) throw new Error(`The system declares no object of this kind named ${name}.`);
    return item;
  }
}

export interface Objects {
  readonly scheduler: Scheduler;
  readonly waits: Waits;
  readonly tasks: Directory<Task>;
  readonly semaphores: Directory<Semaphore>;
  readonly mailboxes: Directory<Mailbox>;
  readonly exchanges: Directory<Exchange>;
}

export function bootObjects(system: System, chooser: Chooser | undefined): Objects {
  const rules = rulesOf(system);
  const scheduler = new Scheduler(system, new Choices(rules.tieBreak === 'free', chooser));
  const waits = new Waits(scheduler, system.clock);
  const tasks = new Directory(system.tasks.map(createTask));
  for (const task of tasks.all) scheduler.makeReady(task);
  scheduler.schedule();
  return {
    scheduler,
    waits,
    tasks,
    semaphores: new Directory(system.semaphores.map((semaphore) => new Semaphore(waits, semaphore, rules))),
    mailboxes: new Directory(system.mailboxes.map((mailbox) => new Mailbox(waits, mailbox, rules))),
    exchanges: new Directory(system.exchanges.map((exchange) => new Exchange(waits, exchange))),
  };
}
