// The files that `build` writes beside an image.

import { formatMap, formatSymbols, type MapSection, rangeCells } from '../../../emulator/toolchain/linker/map.js';
import { hexDigits } from '../../../emulator/toolchain/text/words.js';
import type { ImageDescription } from './description.js';
import { DESCRIPTION_EXTENSION, formatDescription } from './load.js';

export const KINDS = [
  ['tasks', 'task'],
  ['semaphores', 'semaphore'],
  ['segments', 'segment'],
  ['mailboxes', 'mailbox'],
  ['exchanges', 'exchange'],
] as const;

/** Their contents, by extension. */
export function listingsOf(description: ImageDescription): Record<string, string> {
  return {
    '.map': formatMap(description, systemSections(description)),
    '.sym': formatSymbols(description.modules),
    [DESCRIPTION_EXTENSION]: formatDescription(description),
  };
}

function systemSections({ rom, ram, system, tokens, stacks }: ImageDescription): MapSection[] {
  const memory = Object.entries({ EPROM: rom, RAM: ram }).map(([name, { used, size }]) => [
    name,
    `${used}`,
    `${size - used}`,
  ]);
  const objects = KINDS.flatMap(([list, kind]) =>
    system[list].map(({ name }) => [name, kind, hexDigits(tokens[name], 4)]),
  );
  const stackRows = stacks.map((stack) => [stack.task, ...rangeCells(stack), `${stack.own}`]);
  return [
    { title: 'Memory', rows: [['kind', 'used', 'free'], ...memory] },
    { title: 'Objects', rows: [['name', 'kind', 'token'], ...objects] },
    { title: 'Stacks', rows: [['task', 'addresses', 'bytes', 'own'], ...stackRows] },
  ];
}
