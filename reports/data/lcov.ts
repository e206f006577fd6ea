// The nucleus's coverage as an lcov tracefile, for genhtml, editors and coverage services.

import type { NucleusCoverage } from '../../model/vocabulary/index.js';
import { branchesOf, type ListedLine, listingsOf, runsOf } from '../checks/listing.js';

export function renderLcov(
  coverage: NucleusCoverage,
  pathOf: (file: string) => string,
  test: string = 'termes',
): string {
  return listingsOf(coverage)
    .flatMap(({ file, lines, instructions }) => {
      const code = lines.filter((line) => line.instructions.length > 0);
      const branches = branchesOf(instructions).flat();
      return [
        `TN:${test.replace(/\W+/g, '_')}`,
        `SF:${pathOf(file)}`,
        ...code.flatMap(branchRecords),
        `BRF:${branches.length}`,
        `BRH:${branches.filter((hits) => hits > 0).length}`,
        ...code.map((line) => `DA:${line.number},${runsOf(line)}`),
        `LF:${code.length}`,
        `LH:${code.filter((line) => runsOf(line) > 0).length}`,
        'end_of_record\n',
      ];
    })
    .join('\n');
}

/** lcov writes `-` for the branches of a condition that was never tested. */
function branchRecords({ number, instructions }: ListedLine): string[] {
  return branchesOf(instructions).flatMap((ways, block) =>
    ways.map((hits, way) => `BRDA:${number},${block},${way},${ways[0] + ways[1] === 0 ? '-' : hits}`),
  );
}
