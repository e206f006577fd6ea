import { Writable } from 'node:stream';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { ProgressLine } from './progress-line.js';

beforeEach(() => void vi.useFakeTimers().stubEnv('TERM', 'xterm'));
afterEach(() => void vi.useRealTimers().unstubAllEnvs());

function shown(terminal: object, ticks: number, tickMs: number): string {
  let text = '';
  const write = (chunk: Buffer, _: unknown, done: () => void) => {
    text += chunk;
    done();
  };
  const line = new ProgressLine(Object.assign(new Writable({ write }), terminal));
  for (let tick = 0; tick < ticks; tick++) {
    vi.advanceTimersByTime(tickMs);
    line.show((seconds) => `${seconds} s gone`);
  }
  line.say('done');
  return text;
}

it('redraws one line on a terminal, within its width, and erases it', () => {
  expect(shown({ isTTY: true, columns: 6 }, 4, 100)).toBe('\r\x1b[K0.2 s\r\x1b[K0.4 s\r\x1b[Kdone\n');
});

it('writes plain lines elsewhere, at most a minute apart', () => {
  expect(shown({}, 200, 1000).replaceAll(' s gone\n', ' ')).toBe('2 4 8 16 32 64 124 184 done\n');
});
