// What `report` runs itself, so that it has something to show on a fresh clone.

import type { NiceResult } from '../../../properties/checks/nice/result.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { counted } from '../../../reports/text/numbers.js';
import { saveResult } from '../../output.js';
import type { Terminal } from '../../terminal.js';

const SEED = 1;

export async function verifyBriefly(terminal: Terminal, out: string, runs: number): Promise<VerifyResult> {
  terminal.stderr.write(`No result of verify is there yet: running ${counted(runs, 'scenario')} with seed ${SEED}.\n`);
  const { openSubject } = await import('../../../properties/checks/verify/subject.js');
  const { verifySubject } = await import('../../../properties/checks/verify/verify.js');
  const { conclude } = await import('../verify/conclude.js');
  const subject = await openSubject();
  // Its own verdict is progress here, and standard output may have to be one JSON document.
  const aside: Terminal = Object.create(terminal, { stdout: { value: terminal.stderr } });
  return conclude(aside, subject, await verifySubject(subject, { seed: SEED, runs }), { out });
}

export async function checkNiceBriefly(terminal: Terminal, out: string, mostRuns: number): Promise<NiceResult> {
  terminal.stderr.write('No result of nice is there yet: running a short check.\n');
  const { checkNice, SHORT_CHECK } = await import('../../../properties/checks/nice/check.js');
  const result = checkNice({ ...SHORT_CHECK, runs: Math.min(SHORT_CHECK.runs, mostRuns) });
  saveResult(out, 'nice', result);
  return result;
}
