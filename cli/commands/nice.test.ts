import { expect, test } from 'vitest';
import { nucleusCoverageRatios } from '../../model/vocabulary/index.js';
import { SHORT_CHECK } from '../../properties/checks/nice/check.js';
import type { NiceResult } from '../../properties/checks/nice/result.js';
import { editedNice } from '../../properties/checks/nice/test-support.js';
import { savedResult, scratchFolder, termes } from '../test-support.js';
import { reportedText } from './report/test-support.js';

const saved = (out: string): NiceResult => savedResult(out, 'nice');

test('NICE keeps every promise, and the short check reaches all of it', async () => {
  const out = scratchFolder();
  const { seed, runs } = SHORT_CHECK;
  const { status, stdout } = await termes(['nice', '--seed', `${seed}`, '--runs', `${runs}`, '--out', out]);
  expect(stdout).toContain('PASS: these properties held in every trial.\n  only what was sent arrives');
  expect(stdout).not.toContain('not reached');
  expect(status).toBe(0);
  const { coverage, sometimes, listing } = saved(out);
  expect(Object.values({ ...coverage.states, ...coverage.transitions, ...sometimes })).not.toContain(0);
  const { instructions, branches } = nucleusCoverageRatios(listing);
  expect([instructions.covered, branches.covered]).toEqual([instructions.total, branches.total]);
});

test('an edit that breaks a promise is found, shrunk and told', async () => {
  const sources = editedNice(['receive.asm', 'NI_JUDGE', 'CALL MB$SEND', '']);
  const folder = scratchFolder({ 'receive.asm': sources['receive.asm'] });
  const { status, stdout } = await termes(['nice', '--seed', '1', '--runs', '5', '--sources', folder, '--out', folder]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/FAIL, on boards:\n {2}a send reported as delivered was: station \d+'s send of/);
  expect(stdout).toContain(`nice --seed 1 --runs 5 --sources ${folder}`);
  expect(await reportedText(folder)).toContain('The 8085 code breaks a property');
  // One send, and the two that close every trial.
  expect(saved(folder).counterexample?.story.filter((line) => line.includes('NI$SEND'))).toHaveLength(3);
});

test('a folder without sources is bad input', async () => {
  const { status, stderr } = await termes(['nice', '--sources', scratchFolder()]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('holds no source of NICE')]);
});
