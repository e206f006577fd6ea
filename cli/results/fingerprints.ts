// Hashes of what a check ran on, by which `report` can tell later that it has changed.

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { hashOfChecks } from '../../properties/harness/formats/code.prebuilt.js';
import { CODE_ROOT, hashOfCode } from '../../properties/harness/formats/code-files.js';

export type CodeForm = 'sources' | 'build';

/** The names of sources and of compiled code, as opposed to notes, logs and editors' backups. */
export const PROGRAM_NAME: RegExp =
  /\.(asm|inc|mac|plm|obj|lib|ya?ml|[cm]?[jt]s|py|rb|pl|lua|sh|c|h|cpp|rs|go|class|jar|wasm|so)$/i;
export const CODE_FORM: CodeForm = extname(import.meta.url) === '.ts' ? 'sources' : 'build';

const MAX_HASHED_BYTES: number = 64 << 20;
const DIGITS: number = 12;

const ownCode: Partial<Record<CodeForm, string>> = {};

export function shortHash(content: string | Uint8Array): string {
  return hashOf(content).slice(0, DIGITS);
}

/** Of a file, or of the programs in a folder. Null if it is not there, or is a pipe, which can be read only once. */
export function fingerprintAt(path: string): string | null {
  try {
    const status = statSync(path);
    if (status.isDirectory()) {
      const names = readdirSync(path).filter((name: string) => PROGRAM_NAME.test(name) && !name.startsWith('.'));
      return shortHash(
        names
          .sort()
          .map((name: string) => `${name} ${fingerprintAt(join(path, name))}`)
          .join(),
      );
    }
    if (!status.isFile() || path.startsWith('/dev/')) return null;
    return shortHash(status.size > MAX_HASHED_BYTES ? `${status.size} ${status.mtimeMs}` : readFileSync(path));
  } catch {
    return null;
  }
}

/** Of our kernels and checks. A clone has them in both forms, and a result of one may be reported by the other. */
export function ownFingerprint(form: CodeForm = CODE_FORM): string | undefined {
  const root = form === CODE_FORM ? CODE_ROOT : join(CODE_ROOT, form === 'build' ? 'dist' : '..');
  if (!existsSync(join(root, 'properties'))) return undefined;
  ownCode[form] ??= (form === CODE_FORM ? hashOfChecks() : hashOfCode(['properties'], root)).slice(0, DIGITS);
  return ownCode[form];
}
