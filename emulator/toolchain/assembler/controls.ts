// Lines that start with `$`. All but INCLUDE steer listings and files that we do not write, so they are only accepted.

import { SourceError } from '../text/errors.js';
import { suggest } from '../text/words.js';

const SWITCHES = ['COND', 'DEBUG', 'GEN', 'LIST', 'MACRODEBUG', 'MACROFILE', 'OBJECT', 'PAGING', 'PRINT', 'SYMBOLS'];
const CONTROLS: ReadonlySet<string> = new Set([
  ...[...SWITCHES, 'TTY', 'XREF'].flatMap((name) => [name, `NO${name}`]),
  ...['EJECT', 'INCLUDE', 'MOD85', 'PAGELENGTH', 'PAGEWIDTH', 'RESTORE', 'SAVE', 'TITLE'],
]);
const CONTROL = /\s*(\w+)(?:\s*\(((?:'[^']*'|[^')])*)\))?/y;

/** Checks what follows the `$`, and returns the file that it includes, if any. */
export function readControls(text: string): string | undefined {
  // Digital Research's MAC switches its listing with `$-MACRO`.
  if (/^\s*[-+*][A-Z]+\s*(;|$)/i.test(text)) return undefined;
  let included: string | undefined;
  let end = 0;
  CONTROL.lastIndex = 0;
  for (let match = CONTROL.exec(text); match; match = CONTROL.exec(text)) {
    end = CONTROL.lastIndex;
    const name = match[1].toUpperCase();
    if (!CONTROLS.has(name)) throw new SourceError(`$${name} is not a control`, `${suggest(name, CONTROLS)}Remove it.`);
    if (name !== 'INCLUDE') continue;
    if (included !== undefined) throw malformed();
    included = (match[2] ?? '').trim().replace(/^(['"])(.*)\1$/, '$2');
  }
  if (included === '' || !/^\s*(;|$)/.test(text.slice(end))) throw malformed();
  return included;
}

function malformed(): SourceError {
  return new SourceError('a control is malformed', "Write it like $INCLUDE(file), one to a line, or $TITLE('text').");
}
