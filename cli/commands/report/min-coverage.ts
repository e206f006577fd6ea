// `--min-coverage`, which `verify` and `report` share.

import { InvalidArgumentError, Option } from 'commander';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { suggest } from '../../../properties/harness/formats/index.js';
import { MEASURE_KEYS, type Minimums, shortfalls } from '../../../reports/checks/findings.js';
import { verifyMeasures } from '../../../reports/checks/verify/findings.js';
import type { Terminal } from '../../terminal.js';

export interface MinCoverageOptions {
  readonly minCoverage?: Minimums;
}

export function minCoverageOption(): Option {
  return new Option(
    '--min-coverage <percent>',
    `fail below this coverage: one figure for all kinds, or such as 90,transitions=100 (kinds: ${MEASURE_KEYS.join(', ')})`,
  ).argParser(parseMinimums);
}

function parseMinimums(text: string): Minimums {
  return Object.fromEntries(
    text.split(',').map((part) => {
      const [, kind = 'all', figure] = /^\s*(?:(\w+)\s*=\s*)?(\d+(?:\.\d+)?)%?\s*$/.exec(part.toLowerCase()) ?? [];
      if (!(Number(figure) <= 100)) throw new InvalidArgumentError('Give a percentage from 0 to 100, or KIND=PERCENT.');
      if (!['all', ...MEASURE_KEYS].includes(kind)) {
        throw new InvalidArgumentError(`There is no coverage of '${kind}'. ${suggest(kind, MEASURE_KEYS)}`);
      }
      return [kind, Number(figure)];
    }),
  );
}

/** Says on standard error what falls short. */
export function meetsCoverage(terminal: Terminal, result: VerifyResult, minimums: Minimums = {}): boolean {
  const short = [...shortfalls(verifyMeasures(result), minimums).values()];
  for (const line of short) terminal.stderr.write(`termes: ${line}\n`);
  return short.length === 0;
}
