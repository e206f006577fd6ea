// Links NICE into a user's image.

import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { canonicalName } from '../../emulator/toolchain/assembler/tokens.js';
import { readSources, type Sources } from '../../emulator/toolchain/text/files.js';
import { InputError } from '../../model/vocabulary/index.js';
import { type Build, type BuildRequest, buildImage, withComponent } from '../nucleus/build/build.js';
import type { ImageDescription } from '../nucleus/build/description.js';
import { readEditedFolder } from '../nucleus/edited-folder.js';
import { withInputErrors } from '../nucleus/sources.js';

export type NiceSources = Sources;

/** What the sources go by in maps and messages, wherever the package is installed. */
export const NICE_FOLDER: string = '<nice>';

const POOL = 'NI$POOL';
/** The origin, the length and the longest text. */
const MESSAGE_BYTES = 66;

export function niceSources(): NiceSources {
  const folder = fileURLToPath(new URL('./asm', import.meta.url));
  return readSources(folder, readdirSync(folder).sort());
}

/** Ours, with those of which the folder has a copy replaced. */
export function editedNiceSources(folder: string): NiceSources {
  const ours = niceSources();
  return { ...ours, ...withInputErrors(() => readEditedFolder(folder, Object.keys(ours), 'NICE')) };
}

/** Throws an `InputError` for whatever is wrong with the request. `link` may add further modules. */
export function buildWithNice(
  request: BuildRequest,
  sources: NiceSources = niceSources(),
  link: (request: BuildRequest) => Build = buildImage,
): Build {
  try {
    const build = link(withComponent(request, NICE_FOLDER, sources));
    checkPool(build.description, request.system.file);
    return build;
  } catch (error) {
    throw error instanceof InputError ? explained(error, request.system.file) : error;
  }
}

/** A segment does not know its size, so at run time one that is too small would be overrun. */
function checkPool({ system, deployment }: ImageDescription, file: string): void {
  const pool = system.mailboxes.find(({ name }) => canonicalName(name) === canonicalName(POOL));
  if (pool === undefined) throw noPool(file);
  const small = deployment.segments.find(({ name, size = 0 }) => size < MESSAGE_BYTES && pool.segments.includes(name));
  if (small === undefined) return;
  const reason = `the segment ${small.name} in ${POOL} is too small for a message`;
  throw new InputError(reason, `Give it a size of at least ${MESSAGE_BYTES}.`, { file });
}

/** The linker blames NICE's source for a symbol that is the user's to define. */
function explained(error: InputError, file: string): InputError {
  if (!error.position?.file.startsWith(NICE_FOLDER)) return error;
  if (error.reason.startsWith('NIPOOL is not defined')) return noPool(file);
  if (!error.reason.startsWith('NIMAILBOXES is not defined')) return error;
  return new InputError(
    'NICE needs the table NI$MAILBOXES, and no file makes it public',
    'Write one: a byte that counts the mailboxes that other stations may send to, then their tokens.',
  );
}

function noPool(file: string): InputError {
  const remedy = `Declare it, with a segment of ${MESSAGE_BYTES} bytes for each message that may wait to be read.`;
  return new InputError(`has no mailbox ${POOL}, which NICE needs`, remedy, { file });
}
