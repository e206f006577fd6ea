// The subject of a check: what it ran on. A subject keeps its identity when its files are edited, and its
// fingerprints tell one version of it from another.

import { resolve } from 'node:path';
import { z } from 'zod';
import { fileBeside } from '../../emulator/toolchain/hex/hex.js';
import { withoutPasswords } from '../passwords.js';
import { packageVersion } from '../version.js';
import { adapterFiles, isProgram, wordsOf } from './adapter-files.js';
import { CODE_FORM, fingerprintAt, ownFingerprint, shortHash } from './fingerprints.js';

const partSchema = z.object({
  /** Such as `adapter`, `nucleus`, `design`, `image` or `rules`. What comes with termes is `built-in`. */
  kind: z.string(),
  /** The command, the path or the name, as the user gave it. */
  name: z.string(),
  /** The fingerprint of each file or folder; null for one that was not there. */
  files: z.record(z.string(), z.string().nullable()),
});

export const subjectSchema = z.object({
  parts: z.array(partSchema),
  /** The working folder, from which the paths lead. */
  folder: z.string(),
  termes: z.object({ version: z.string(), form: z.enum(['sources', 'build']), fingerprint: z.string().optional() }),
});

export type Part = z.infer<typeof partSchema>;
export type Subject = z.infer<typeof subjectSchema>;

const BUILT_IN: string = 'built-in';
const KERNEL_KINDS: readonly string[] = ['adapter', 'nucleus', 'rules'];

/** Something that comes with termes, such as "our nucleus", or with a `kind` a choice that is made by name. */
export function namedPart(name: string, kind: string = BUILT_IN): Part {
  return { kind, name, files: {} };
}

/** A file or a folder, with any files that are read along with it. */
export function filePart(kind: string, path: string, ...beside: readonly string[]): Part {
  return { kind, name: path, files: fingerprints([path, ...beside]) };
}

/** An image with the description that `build` wrote beside it, or a folder to build one from. */
export function imagePart(path: string): Part {
  return filePart('image', path, fileBeside(path, '.debug.json'));
}

/** The kernel that `--adapter` or `--nucleus` names, or else `ours`. */
export function kernelPart({ adapter, nucleus }: { adapter?: string; nucleus?: string }, ours: string): Part {
  if (adapter !== undefined) return { kind: 'adapter', name: adapter, files: fingerprints(adapterFiles(adapter)) };
  return nucleus === undefined ? namedPart(ours) : filePart('nucleus', nucleus);
}

function fingerprints(paths: readonly string[]): Part['files'] {
  return Object.fromEntries(paths.map((path: string) => [path, fingerprintAt(path)]));
}

export function subjectOf(parts: readonly Part[]): Subject {
  const termes = { version: packageVersion(), form: CODE_FORM, fingerprint: ownFingerprint() };
  return { parts: [...parts], folder: process.cwd(), termes };
}

/** A file that an adapter's command names, that changed while it ran and that is no program, is its output. */
export function withoutOutputs(subject: Subject): Subject {
  const isInput = ([path, was]: [string, string | null]): boolean => isProgram(path) || fingerprintAt(path) === was;
  const parts = subject.parts.map((part: Part) =>
    part.kind === 'adapter' ? { ...part, files: Object.fromEntries(Object.entries(part.files).filter(isInput)) } : part,
  );
  return { ...subject, parts };
}

export function describeSubject({ parts }: Subject): string {
  return parts
    .map(({ kind, name }: Part) => (kind === BUILT_IN ? name : `${kind} ${withoutPasswords(name)}`))
    .join(', ');
}

/** The same however a path is spelt, and whatever its file holds. */
export function identityOf({ parts, folder }: Subject): string {
  const placeOf = ({ kind, name, files }: Part): string[] => {
    if (kind !== 'adapter') return [kind, Object.hasOwn(files, name) ? resolve(folder, name) : name];
    const isPath = (word: string): boolean => /^[^-].*[./]|^[./]/.test(word);
    const words = wordsOf(name);
    return words.some(isPath) ? words.map((word) => (isPath(word) ? resolve(folder, word) : word)) : [folder, name];
  };
  return JSON.stringify(parts.map(placeOf));
}

/** The identity of the kernel alone, without the scenario, system or design that it was given. */
export function kernelOf(subject: Subject): string {
  return identityOf({ ...subject, parts: subject.parts.filter(({ kind }: Part) => KERNEL_KINDS.includes(kind)) });
}

export function versionOf({ parts, termes }: Subject): string {
  return shortHash(JSON.stringify([parts.map(({ files }: Part) => Object.values(files)), termes.fingerprint]));
}

/** What is no longer as it was checked, as a clause. */
export function changeIn({ parts, folder, termes }: Subject): string | undefined {
  for (const [path, was] of parts.flatMap(({ files }: Part) => Object.entries(files))) {
    const now = fingerprintAt(resolve(folder, path));
    if (now !== was) return `${path} ${now === null ? 'is gone' : 'has changed'}`;
  }
  if (termes.fingerprint !== undefined && termes.fingerprint === ownFingerprint(termes.form)) return undefined;
  return termes.version === packageVersion() ? 'termes has changed' : `it is from termes ${termes.version}`;
}
