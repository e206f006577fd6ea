// What a reader accepted but doubts. Files are read deep inside every command, so warnings do not travel with the
// results: they go to whoever listens.

import { describeProblem, type Position } from './errors.js';

export interface Warning extends Position {
  readonly reason: string;
  readonly remedy: string;
}

const listeners: Set<(warning: Warning) => void> = new Set();

export function warn(reason: string, remedy: string, { file, line }: Position): void {
  const warning: Warning = { file, line, reason, remedy };
  for (const listener of listeners) listener(warning);
  if (listeners.size > 0) return;
  // A program that uses the library hears it from Node. A worker only reads again what the main thread has read.
  // The module is loaded late, as it would lengthen the start of every command.
  void import('node:worker_threads').then(({ isMainThread }): void => {
    if (isMainThread) process.emitWarning(describeWarning(warning), 'TermesWarning');
  });
}

/** Tells the listener of each warning once, however often its file is read, until the returned function is called. */
export function onWarning(listener: (warning: Warning) => void): () => void {
  const heard = new Set<string>();
  const once = (warning: Warning): void => {
    const text = describeWarning(warning);
    if (!heard.has(text)) listener(warning);
    heard.add(text);
  };
  listeners.add(once);
  return (): void => void listeners.delete(once);
}

export function withWarnings<Result>(work: () => Result): { result: Result; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const stop = onWarning((warning: Warning): void => void warnings.push(warning));
  try {
    return { result: work(), warnings };
  } finally {
    stop();
  }
}

export function describeWarning(warning: Warning): string {
  return describeProblem(`warning: ${warning.reason}`, warning.remedy, warning);
}
