import { InputError } from '../../../model/vocabulary/index.js';
import { FORMAT_VERSION } from './limits.js';

/** Refuses a file that termes wrote in a format that this one cannot read. `remedy` says how to get a new file. */
export function requireFormatVersion(version: unknown, file: string, remedy: string): void {
  if (version === FORMAT_VERSION) return;
  const reason = `has format version ${JSON.stringify(version)}, and this termes reads ${FORMAT_VERSION}`;
  throw new InputError(reason, `${remedy} The termes that wrote it can still read it.`, { file });
}
