import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellWord } from '../../command-line.js';

/** A whole kernel for runs of ticks and TS$DLAY alone, small enough to plant faults in by its text. */
const SLEEPERS: string = `
require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
  const { system, steps } = JSON.parse(line);
  const ready = Array.from({ length: system.priorities }, () => []);
  let sleepers = [], running = null, cursor = 0, now = 0, returns = [];
  const dispatch = () => {
    const first = system.table[cursor];
    running = [...ready.slice(first), ...ready].find((chain) => chain.length > 0)?.shift() ?? null;
    if (running) cursor = (cursor + 1) % system.table.length;
    if (running?.slept) returns.push({ task: running.name, status: 'ok' });
    if (running) running.slept = false;
  };
  const tick = () => {
    now++;
    for (const task of sleepers) if (task.wakes === now) ready[task.priority].push(task);
    sleepers = sleepers.filter((task) => task.wakes !== now);
    if (running) ready[running.priority].push(running);
    dispatch();
  };
  const delay = (ticks) => {
    if (ticks === 0) return returns.push({ task: running.name, status: 'ok' });
    sleepers.push(Object.assign(running, { wakes: now + ticks, slept: true }));
    dispatch();
  };
  for (const task of system.tasks) ready[task.priority].push(task);
  dispatch();
  const trace = steps.map(({ op, times = 1, ticks }) => {
    returns = [];
    if (op === 'tick') for (let left = times; left > 0; left--) tick();
    else if (running) delay(ticks);
    return { running: running?.name ?? null, returns };
  });
  console.log(JSON.stringify({ trace }));
});`;

/** The command that runs that kernel, with one piece of its text replaced. */
export function sleepersAdapter(folder: string, old: string = '', replacement: string = ''): string {
  const file = join(folder, "the user's kernel.cjs");
  writeFileSync(file, SLEEPERS.replace(old, replacement));
  // Not by its path: verify hashes each file that the command names, and Node is some 100 MB.
  return `node ${shellWord(file)}`;
}
