import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createNucleusKernel, loadNucleusSources } from '../../impl/nucleus/kernel.js';
import type { MutateResult } from '../../properties/checks/mutation/result.js';
import { savedResult, scratchFolder, termes } from '../test-support.js';
import { reportedText } from './report/test-support.js';

function mutate(out: string, ...args: string[]) {
  return termes(['mutate', ...args, '--injections', '0', '--no-timing', '--workers', '1', '--out', out]);
}

it('tries the mutants that are asked for, and saves no score of them', async () => {
  const out = scratchFolder();
  const { status, stdout } = await mutate(out, 'sf_take+3:drop', 'reset-leaves-waiters', '--runs', '30');
  expect(status).toBe(0);
  expect(stdout).toMatch(/drop SUB E\n {2}Killed by verify after [\d,]+ steps?, and shrunk to 1 step:/);
  expect(stdout).toContain('PASS killed 1 of 1 named mutant and 1 of 1 mechanical mutant');
  expect(existsSync(join(out, 'mutate.json'))).toBe(false);
});

it('fails a battery that is too weak, and names the survivors', async () => {
  const out = scratchFolder();
  const { status, stdout } = await mutate(out, '--sample', '5', '--runs', '1');
  const result: MutateResult = savedResult(out, 'mutate');
  expect(status).toBe(1);
  expect(result).toMatchObject({ ok: false, selection: 'sample', total: 5, killed: 5 - result.survivors.length });
  expect(stdout).toMatch(/^wait-ends-twice +RT-Thread +Survived\.$/m);
  for (const { id } of result.survivors) expect(stdout).toContain(id);
  expect(await reportedText(out)).toMatch(/^mutate fault: .* RT-Thread . survived/);
});

it('writes a mutant as a folder for --nucleus, but not over another', async () => {
  const folder = scratchFolder();
  const write = () => termes(['mutate', 'count-rolls-over', '--write', folder]);
  expect((await write()).stdout).toContain('- JC LK_RETURN');
  const size = (sources = {}) => createNucleusKernel({ sources }).firmware.instructions.size;
  expect(size(loadNucleusSources(folder))).toBe(size() - 1);
  expect(await write()).toMatchObject({ status: 2, stderr: expect.stringContaining('is there already') });
});

it("lists a routine's mutants", async () => {
  const { stdout } = await termes(['mutate', 'TS$GPRI', '--list']);
  expect(stdout).toMatch(/^TSGPRI\+1:operation +LDAX B -> STAX B$/m);
  expect(stdout).not.toContain('TSSPRI');
});

it.each([
  [['count-roll-over'], "Did you mean 'count-rolls-over'?"],
  [['named', '--all'], 'Use one or the other.'],
  [['named', '--write', 'unused'], '--write takes exactly one mutant'],
  [['--sample', '0'], 'at least 1'],
])('refuses %j', async (args, message) => {
  expect(await termes(['mutate', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
