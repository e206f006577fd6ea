import { execFileSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { printable } from '../reports/text/plain.js';
import { shellWord } from './command-line.js';
import { wantsColor } from './output.js';

afterEach(() => vi.unstubAllEnvs());

test.each([
  [true, '', 'xterm', true],
  [true, '1', 'xterm', false],
  [true, '', 'dumb', false],
  [false, '', 'xterm', false],
])('on a terminal: %s, NO_COLOR=%s, TERM=%s: colour is %s', (isTTY, noColor, term, expected) => {
  vi.stubEnv('NO_COLOR', noColor);
  vi.stubEnv('TERM', term);
  expect(wantsColor({ stdout: { isTTY } })).toBe(expected);
});

test("a user's text cannot steer the terminal", () => {
  expect(printable('a\x1b[2J\rb\n')).toBe('a\\x1b[2J\\x0db\n');
});

test.each(['', 'two words', "it's", '$HOME `id` "; exit 3', '*'])('%j stays one word of a pasted command', (word) => {
  expect(execFileSync('sh', ['-c', `printf '[%s]' ${shellWord(word)}`], { encoding: 'utf8' })).toBe(`[${word}]`);
});
