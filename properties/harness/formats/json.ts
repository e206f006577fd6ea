// JSON as editors let people write it, with comments and trailing commas, and the place where it goes wrong.

import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { InputError } from '../../../model/vocabulary/index.js';
import { quote } from './field-error.js';
import { MAX_NESTING } from './limits.js';
import { nestedTooDeep } from './yaml.js';

const STRING_OR_COMMENT: RegExp = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA: RegExp = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|,(?=\s*[\]}])/g;
const OPENS_AS_JSON: RegExp = /^\s*(?:\[\s*)?\{\s*"/;
/** A bare word, a single quote or a `#` is no fault, as the file may be YAML. */
const YAML_TOKEN: RegExp = /^[\w'#&*<$+.~-]/;

const BRACKETS: string = 'Check that each [ and { before it is closed by its own kind.';
const FAULTS: Readonly<Record<string, readonly [reason: string, remedy: string]>> = {
  PropertyNameExpected: ['a key should come before', `Put a key in double quotes there. ${BRACKETS}`],
  ValueExpected: ['a value should come before', 'Add the value, or remove the comma or colon.'],
  ColonExpected: ['a colon should come before', `Put a colon after the key. ${BRACKETS}`],
  CommaExpected: ['a comma should come before', `Add the comma. ${BRACKETS}`],
  CloseBraceExpected: ['a } should come before', BRACKETS],
  CloseBracketExpected: ['a ] should come before', BRACKETS],
  EndOfFileExpected: ['the document has ended before', 'Remove the rest, or a closing bracket that comes too early.'],
  UnexpectedEndOfString: ['a string is not closed in', 'Check the double quotes on this line.'],
  InvalidEscapeCharacter: ['a backslash escapes nothing in', 'Write \\\\ for a backslash.'],
};
const ANY_FAULT: readonly [string, string] = ['there is no place for', 'Remove it, or retype it with plain quotes.'];

/** The text with blanks for its comments and trailing commas, so that all else keeps its line. */
export function plainJson(text: string): string {
  const blank = (piece: string): string =>
    piece[0] === '"' || /^\/\*(?![\s\S]*\*\/$)/.test(piece) ? piece : piece.replace(/./g, ' ');
  return text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}

/** The first fault of a text that was meant as JSON. The YAML reader would notice it late, or call it something else. */
export function jsonFault(text: string, file: string): InputError | undefined {
  if (!OPENS_AS_JSON.test(text)) return undefined;
  // Loaded here, so that sound files do not pay for it.
  const { visit, printParseErrorCode }: typeof Jsonc = createRequire(import.meta.url)('jsonc-parser');
  const faults: { kind: string; offset: number; token: string }[] = [];
  const onError = (code: Jsonc.ParseErrorCode, offset: number, length: number): void => {
    if (faults.length === 0)
      faults.push({ kind: printParseErrorCode(code), offset, token: text.slice(offset, offset + length) });
  };
  // The parser recurses, so it is not let into what lies too deep.
  const enter = (
    _offset: number,
    _length: number,
    _line: number,
    _column: number,
    path: () => Jsonc.JSONPath,
  ): void => {
    if (path().length > MAX_NESTING) throw nestedTooDeep({ file });
  };
  visit(text, { onError, onObjectBegin: enter, onArrayBegin: enter });
  if (faults.length === 0) return undefined;
  const [{ kind, offset, token }] = faults;
  if (kind.startsWith('Invalid') && YAML_TOKEN.test(token)) return undefined;
  const lineAt = (at: number): number => text.slice(0, at).split('\n').length;
  // What is missing belongs behind the last thing written, which may be lines above.
  const isMissing = token === '' || kind === 'CommaExpected';
  const line = lineAt(isMissing ? text.slice(0, offset).trimEnd().length : offset);
  const [reason, remedy] = FAULTS[kind] ?? ANY_FAULT;
  const later = line === lineAt(offset) ? '' : ` on line ${lineAt(offset)}`;
  const found = token === '' ? 'the end of the file' : quote(token) + later;
  return new InputError(`is neither JSON nor YAML: ${reason} ${found}`, remedy, { file, line });
}
