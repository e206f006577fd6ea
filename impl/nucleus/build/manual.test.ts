import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bytesOf } from '../../../emulator/toolchain/assembler/test-support.js';
import { memoryReader } from '../../../emulator/toolchain/text/files.js';
import { buildImage } from './build.js';

function lastExample(page: string): string {
  const text = readFileSync(new URL(`../../../docs/reference/${page}`, import.meta.url), 'utf8');
  return text.split('```asm\n').at(-1)?.split('```')[0] ?? '';
}

test("the manual's macro assembles", () => {
  expect(bytesOf(`${lastExample('assembler.md')} DB PRIMES_SIZE`)).toBe('02030503');
});

test("the manual's system builds", () => {
  const routines = ['WORK', 'READ_KEYS', 'KEY_PRESSED', 'KEYS_OFF', 'KEYS_ON'];
  const program = ['CSEG', ...routines.map((name) => `PUBLIC ${name}\n${name}: RET`)].join('\n');
  const read = memoryReader({ 's.asm': lastExample('build.md'), 'p.asm': program });
  const { system } = buildImage({ system: { file: 's.asm' }, files: ['p.asm'], read }).description;
  expect(system.tasks.map(({ name }) => name)).toEqual(['CHIEF', 'WORKER1', 'WORKER2', 'WORKER3']);
  expect(system.mailboxes[1]).toEqual({ name: 'SPARE', segments: ['JOB1', 'JOB2', 'JOB3'] });
});
