import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hexDigits } from '../../emulator/toolchain/text/words.js';
import { COMMANDS, encodeRequest } from './protocol.js';

const MANUAL = readFileSync('docs/internals/monitor-protocol.md', 'utf8');

test('the manual has every command, and its example is what the host sends', () => {
  for (const { code } of Object.values(COMMANDS)) expect(MANUAL).toContain(`0${hexDigits(code, 2)}H `);
  const sent = encodeRequest({ command: 'writeByte', subject: 0x9000, value: 0x2a });
  expect(MANUAL).toContain(`\`${sent.map((byte) => hexDigits(byte, 2)).join(' ')}\` writes 2AH at 9000H`);
});

test('no argument can be taken for a command', () => {
  expect(encodeRequest({ command: 'read', subject: 0xf0ff })).toEqual([0xf2, 0xf0, 0x0f, 0xf0, 0x00]);
});
