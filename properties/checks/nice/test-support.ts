import { type NiceSources, niceSources } from '../../../impl/nice/build.js';
import type { FaultBurst } from './trial.js';

/** Replaces the first `old` after a label. Runs of blanks count as one, and `|` stands for a line break. */
export type Edit = readonly [file: string, label: string, old: string, replacement: string];

export function editedNice([file, label, old, replacement]: Edit): NiceSources {
  const sources = niceSources();
  const text = sources[file].replace(/ *;.*/g, '').replace(/ +/g, ' ');
  const lines = (code: string): string => code.replaceAll('|', '\n ');
  const start = text.indexOf(`\n${label}:`);
  if (start < 0 || !text.includes(lines(old), start)) throw new Error(`${file} has no "${old}" after ${label}.`);
  const edited = text.slice(start).replace(lines(old), (): string => lines(replacement));
  return { ...sources, [file]: text.slice(0, start) + edited };
}

export function burst(fate: FaultBurst['fate'], strikes: FaultBurst['strikes'], frames: number = 1): FaultBurst {
  return { fate, strikes, frames };
}
