// The files that `build` writes beside an image, and reading the image back with its description.

import { fileBeside, loadHex } from '../../../emulator/toolchain/hex/hex.js';
import { formatMap, formatSymbols, type MapSection, rangeCells } from '../../../emulator/toolchain/linker/map.js';
import { readSourceFile } from '../../../emulator/toolchain/text/files.js';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import { hexDigits } from '../../../emulator/toolchain/text/words.js';
import { InputError } from '../../../model/vocabulary/index.js';
import type { BuiltImage, ImageDescription } from './description.js';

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

export const DESCRIPTION_EXTENSION: string = '.debug.json';

const MAX_DESCRIPTION_BYTES = 64 * 2 ** 20;
const BUILD_AGAIN = 'Make the image again with termes build, and keep its files together.';

/** The checksum spares every reader from doubting each field. */
export function formatDescription(description: ImageDescription): string {
  return `${JSON.stringify({ ...description, checksum: hashOf(JSON.stringify(description)) })}\n`;
}

export function loadImage(hexFile: string): BuiltImage {
  const image = loadHex(hexFile);
  const file = fileBeside(hexFile, DESCRIPTION_EXTENSION);
  const description = readDescription(file);
  if (description.imageHash !== hashOf(image.memory)) {
    throw new InputError(`describes another image than ${hexFile}`, BUILD_AGAIN, { file });
  }
  return { memory: image.memory, ranges: image.ranges, description };
}

function readDescription(file: string): ImageDescription {
  const text = readSourceFile(file, MAX_DESCRIPTION_BYTES);
  if (text === undefined) throw new InputError('is missing, and it describes the image', BUILD_AGAIN, { file });
  const { checksum, ...description } = parsed(text);
  if (typeof description.formatVersion === 'number' && description.formatVersion !== 1) {
    throw new InputError('was written by another version of termes', BUILD_AGAIN, { file });
  }
  if (checksum !== hashOf(JSON.stringify(description))) throw new InputError('is damaged', BUILD_AGAIN, { file });
  return description as ImageDescription;
}

function parsed(text: string): Partial<ImageDescription> & { checksum?: unknown } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
