// How often each line of NICE's sources ran.

import { basename } from 'node:path';
import { isConditional } from '../../../emulator/cpu/index.js';
import { NICE_FOLDER, type NiceSources } from '../../../impl/nice/build.js';
import type { NucleusCoverage } from '../../../model/vocabulary/index.js';
import type { Bench } from './watched-board.js';

export function listingOf({ image, coverage }: Bench, sources: NiceSources): NucleusCoverage {
  const instructions = image.description.lines
    .filter(({ kind, source }) => kind === 'code' && source.file.startsWith(NICE_FOLDER))
    .map(({ address, source }) => ({
      file: basename(source.file),
      line: source.line,
      runs: coverage.executed[address],
      taken: isConditional(image.memory[address]) ? coverage.taken[address] : null,
    }));
  return { sources: Object.fromEntries(instructions.map(({ file }) => [file, sources[file]])), instructions };
}
