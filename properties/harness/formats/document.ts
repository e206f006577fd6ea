// From a file on disk to plain values. The content decides between JSON and YAML, not the file's name.

import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '../../../emulator/toolchain/text/decode.js';
import { warn } from '../../../emulator/toolchain/text/warnings.js';
import { InputError } from '../../../model/vocabulary/index.js';
import { type Path, quote } from './field-error.js';
import { jsonFault, plainJson } from './json.js';
import { MAX_FILE_BYTES, MAX_NESTING, MAX_YAML_CHARACTERS } from './limits.js';
import { YamlDocument } from './yaml.js';

export interface Document {
  readonly value: unknown;
  lineOf(path: Path): number | undefined;
}

export function readDocument(file: string): Document {
  const text = decodeText(readBounded(file), (guess: string): void => warnOfGuess(guess, file));
  const document = asJson(text, file) ?? asLooseJsonOrYaml(text, file);
  if (document.value === null) throw new InputError('is empty', 'Write a system or a scenario in it.', { file });
  return document;
}

export function readBounded(file: string): Uint8Array {
  const refusal = (reason: string, remedy: string): InputError => new InputError(reason, remedy, { file });
  try {
    const status = statSync(file);
    // A device or a pipe may never end.
    if (!status.isFile())
      throw refusal(status.isDirectory() ? 'is a directory' : 'is not a regular file', 'Name a JSON or YAML file.');
    if (status.size <= MAX_FILE_BYTES) return readFileSync(file);
    throw refusal(`is larger than the limit of ${MAX_FILE_BYTES >> 20} MB`, 'Check that this is the right file.');
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw refusal(code === 'ENOENT' ? 'no such file' : `cannot be read (${code})`, 'Check its name and its folder.');
  }
}

function warnOfGuess(text: string, file: string): void {
  const at = text.search(/\P{ASCII}/u);
  const before = text.slice(0, at);
  const word = `${/[a-z]*$/i.exec(before.slice(-20))?.[0]}${/^.\p{L}*/su.exec(text.slice(at))?.[0]}`;
  warn(
    `the file is not UTF-8, so its encoding was guessed to be Latin-1, which gives ${quote(word)}`,
    'Save it as UTF-8: letters of another code page are misread.',
    { file, line: before.split('\n').length },
  );
}

function asLooseJsonOrYaml(text: string, file: string): Document {
  if (!/^\s*[/[{]/.test(text)) return asYaml(text, file);
  const plain = plainJson(text);
  try {
    return asJson(plain, file) ?? asYaml(text, file);
  } catch (error) {
    if (!(error instanceof InputError) || error.reason.includes('limit')) throw error;
    const fault = jsonFault(plain, file);
    if (fault) throw fault;
    // A comment must not take the blame for a key that is given twice.
    if (isJson(plain)) asYaml(plain, file);
    throw error;
  }
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

function asYaml(text: string, file: string): Document {
  const yaml = new YamlDocument(text, file);
  return { value: yaml.value(), lineOf: (path: Path): number => yaml.lineOf(path) };
}

/** The quick way for sound JSON. JSON is YAML too, so that reader finds the lines and explains the rest. */
function asJson(text: string, file: string): Document | undefined {
  try {
    const value: unknown = JSON.parse(text);
    if (keysIn(value, 0) !== keysWritten(text)) return undefined;
    const lineOf = (path: Path): number | undefined =>
      text.length > MAX_YAML_CHARACTERS ? undefined : new YamlDocument(text, file).lineOf(path);
    return { value, lineOf };
  } catch {
    return undefined;
  }
}

/** NaN if the nesting is too deep. */
function keysIn(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (depth >= MAX_NESTING) return Number.NaN;
  const children = Object.values(value);
  let keys = Array.isArray(value) ? 0 : children.length;
  for (const child of children) keys += keysIn(child, depth + 1);
  return keys;
}

/** More than the value has, if `JSON.parse` silently dropped a key that is given twice. */
function keysWritten(json: string): number {
  let keys = 0;
  let inString = false;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (character === ':' && !inString) keys++;
  }
  return keys;
}
