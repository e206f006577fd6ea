import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { RETURNING_TASKS } from '../races/boot-and-exit.js';
import { Checks, testMutant } from './checks.js';
import { DEFAULT_PLAN } from './mutate.js';
import { INTERRUPT_FAULTS } from './named/interrupts.js';
import { NAMED_MUTANTS } from './selection.js';
import { applyChanges, changesOf } from './source.js';

const REPORTS = '../shared/kernel-faults.tsv';
const checks = new Checks({ ...DEFAULT_PLAN, injections: 0, timing: false });

it.each(NAMED_MUTANTS.filter((mutant) => !INTERRUPT_FAULTS.includes(mutant)))(
  '$id is killed by scenarios, and by their observations alone',
  async (mutant) => {
    const finding = await testMutant(checks, { changes: changesOf(mutant), observe: true });
    expect(finding).toMatchObject({ kill: { by: 'verify' }, observed: expect.any(Number) });
    // One that fails to boot, or needs no particular steps, would be a broken patch and not the fault described.
    expect(finding.kill?.shrunk).toBeGreaterThan(0);
    expect(finding.kill?.shrunk).toBeLessThan(10);
  },
);

// Killing these takes the sweep, which the slow test of the command runs.
it.each(INTERRUPT_FAULTS)('$id applies, assembles and boots', (mutant) => {
  const nucleus = createNucleusKernel({ sources: applyChanges(changesOf(mutant)) });
  expect(nucleus.boot(RETURNING_TASKS).state().running).toBe(RETURNING_TASKS.tasks[0].name);
});

it('a patch says so when its text has gone from the routine, though a later routine has it', () => {
  const edits = [{ file: 'task.asm', label: 'TS$GPRI', find: 'CMP E', put: '' }];
  expect(() => changesOf({ ...NAMED_MUTANTS[0], id: 'stale', edits })).toThrow(
    'stale no longer applies: task.asm has no "CMP E" in TS$GPRI.',
  );
});

it('the manual lists each with its source', () => {
  const manual = readFileSync('docs/reference/mutation.md', 'utf8');
  for (const { id, source } of NAMED_MUTANTS) expect(manual).toContain(`[${id}](${source})`);
});

it('every reported fault has a mutant', ({ skip }) => {
  skip(!existsSync(REPORTS), `${REPORTS} is absent`);
  const rows = readFileSync(REPORTS, 'utf8').trim().split('\n').slice(1);
  expect(new Set(NAMED_MUTANTS.map(({ source }) => source))).toEqual(new Set(rows.map((row) => row.split('\t')[3])));
});
