// Runs made in different places add up only if the same code made them. The fingerprint is a hash of that code: ours,
// the versions of the libraries that generate scenarios and run the model, and the user's nucleus or adapter.

import { createHash, type Hash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { hashOfChecks } from '../../../harness/formats/code.prebuilt.js';
import type { SubjectSpec } from '../subject.js';

const MAX_PROGRAM_BYTES: number = 256 << 20;
const DIGITS: number = 12;

let ownCode: Hash | undefined;

export function fingerprintOf({ adapter, nucleus = {} }: SubjectSpec): string {
  ownCode ??= hashOwnCode();
  const hash = ownCode.copy().update(JSON.stringify(Object.entries(nucleus).sort()));
  for (const word of adapter?.command.split(/[\s'"]+/) ?? []) hash.update(fileNamed(word) ?? `${word} `);
  return hash.digest('hex').slice(0, DIGITS);
}

function hashOwnCode(): Hash {
  const xstate: { version: string } = createRequire(import.meta.url)('xstate/package.json');
  return createHash('sha256').update(`fast-check ${fc.__version} xstate ${xstate.version} ${hashOfChecks()}`);
}

/** An adapter that has been rebuilt is another kernel, though its command is the same. */
function fileNamed(word: string): Buffer | undefined {
  try {
    const status = statSync(word);
    return status.isFile() && status.size <= MAX_PROGRAM_BYTES ? readFileSync(word) : undefined;
  } catch {
    return undefined;
  }
}
