// Tasks and objects by kind and by name.

import type { ObjectArgument, System } from './index.js';

export const LISTS = {
  task: 'tasks',
  semaphore: 'semaphores',
  segment: 'segments',
  mailbox: 'mailboxes',
  exchange: 'exchanges',
} as const satisfies Record<ObjectArgument, keyof System>;

export const KINDS: readonly ObjectArgument[] = Object.keys(LISTS) as ObjectArgument[];

export function namesOf(system: System, kind: ObjectArgument): string[] {
  return system[LISTS[kind]].map(({ name }: { name: string }) => name);
}

export function findNamed<Item extends { readonly name: string }>(items: readonly Item[], name: unknown): Item {
  return items.find((item: Item) => item.name === name) as Item;
}
