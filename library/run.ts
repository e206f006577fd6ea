// Images, and the board that runs them.

import { memoryReader, readSourceFile } from '../emulator/toolchain/text/files.js';
import { withWarnings } from '../emulator/toolchain/text/warnings.js';
import { buildImage as build } from '../impl/nucleus/build/build.js';
import type { BuildResult, BuiltImage } from '../impl/nucleus/build/description.js';
import { InputError } from '../model/vocabulary/index.js';
import { Run as CheckedRun, type RunnableImage, type RunOptions } from '../properties/checks/run/run.js';
import { systemToBuild } from '../properties/harness/formats/system-to-build.js';
import { checkKeys, checkStrings, checkWhole, loadSystem, type SystemSource } from './options.js';

export interface BuildOptions {
  /** The text of sources that are not on the disk, by the names that `files` or an `$INCLUDE` gives them. */
  readonly sources?: Readonly<Record<string, string>>;
  /** Folders in which `$INCLUDE` looks. */
  readonly include?: readonly string[];
}

/** As `termes build`, but nothing is written. `files` are assembly sources, objects and libraries. */
export function buildImage(
  system: SystemSource,
  files: readonly string[] = [],
  options: BuildOptions = {},
): BuiltImage & Pick<BuildResult, 'warnings'> {
  checkKeys(options, ['sources', 'include']);
  checkStrings('files', files);
  checkStrings('include', options.include);
  const request = {
    system: typeof system === 'string' ? systemToBuild(system) : { file: 'the system', ...loadSystem(system) },
    files,
    read: memoryReader(options.sources ?? {}, readSourceFile),
    includeFolders: options.include,
  };
  const { result, warnings } = withWarnings(() => build(request));
  return { memory: result.memory, ranges: result.ranges, description: result.description, warnings };
}

/** An image on the board, checked against the model as it goes. Attach devices to `board`, then call `runTicks`. */
export class Run extends CheckedRun {
  constructor(image: RunnableImage, options: RunOptions = {}) {
    if (!('memory' in Object(image)))
      throw new InputError('this is not an image', 'Get one from buildImage or loadImage.');
    checkKeys(options, ['races', 'shared', 'seed', 'trace']);
    checkStrings('shared', options.shared);
    checkWhole('seed', options.seed, 0, 2 ** 32 - 1);
    super(image, options);
  }
}
