// Failures are kept as scenario files, not seeds: a file still means the same after the generator has changed.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import { InputError, type Scenario } from '../../../model/vocabulary/index.js';
import { formatScenario, readScenario } from './index.js';
import { writeFile } from './write.js';

export function keptFolder(out: string): string {
  return join(out, 'failures');
}

export interface KeptScenario extends Scenario {
  readonly file: string;
}

/** In the order of their names. */
export function readKept(folder: string): KeptScenario[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) {
    throw new InputError('is not a folder', 'Failures are kept here: move it away, or choose another place.', {
      file: folder,
    });
  }
  const files = readdirSync(folder).filter((name: string) => /\.(json|ya?ml)$/i.test(name));
  return files.sort().map((name: string) => ({ ...readScenario(join(folder, name)), file: join(folder, name) }));
}

interface Described {
  readonly failure: { readonly message: string };
  readonly explanation?: { readonly sentence: string };
}

/** Named by its content, so that the same failure is kept once and no other is overwritten. Returns the file. */
export function keep(
  folder: string,
  { system, environment, steps, trace, failure, explanation }: Scenario & Described,
): string {
  const digest = hashOf(JSON.stringify(environment ? [system, steps, environment] : [system, steps])).slice(0, 10);
  const file = join(folder, `${digest}.json`);
  const description = explanation ? `When it was found: ${explanation.sentence}` : `Found when ${failure.message}`;
  writeFile(file, formatScenario({ description, system, environment, steps, trace }));
  return file;
}
