import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { edited } from '../../impl/nucleus/test-support.js';
import { CALL_NAMES } from '../../model/vocabulary/index.js';
import type { TimingResult } from '../../properties/checks/timing/result.js';
import { savedResult, scratchFolder, termes } from '../test-support.js';
import { reportedText } from './report/test-support.js';

it('measures our nucleus, and the manual shows just what it prints', async () => {
  const out = scratchFolder();
  const { status, stdout } = await termes(['timing', '--out', out]);
  const result: TimingResult = savedResult(out, 'timing');
  expect(status).toBe(0);
  expect(result).toMatchObject({ ok: true, codeBytes: 1918, tickSwitch: 499, interruptsOff: [400, 400, 400] });
  expect(Object.keys(result.calls)).toEqual(CALL_NAMES);
  // By hand: LHLD 16, MVI 7 and RET 10.
  expect(result.calls.TS$TOKEN).toMatchObject({ best: 33, worst: 33 });
  expect(result.storm).toMatchObject({ taskStack: 16, stackReserve: 16, ticksLost: 0, signalsLost: 0 });
  expect(result.tick.byTasks.map(({ worst }) => worst)).toEqual([3016, 19_732, 305_098]);
  expect(result.proven).toMatchObject({ maxInterruptsOff: 400, taskStack: 16, systemStack: 34, unproven: [] });
  for (const [name, { byTasks }] of Object.entries({ ...result.calls, tick: result.tick, latency: result.latency })) {
    const { base = 0, perTask = 0, perClass = 0 } = result.proven?.formulas[name] ?? {};
    const ratios = [
      ...byTasks.map(({ worst }, at) => (base + perTask * result.taskCounts[at] + perClass * 2) / worst),
      (base + (perTask + perClass) * 255) / (result.manyClasses?.[name] ?? 0),
    ];
    expect([name, ratios.filter((ratio) => !(ratio >= 1 && ratio <= 1.5))]).toEqual([name, []]);
  }
  expect(readFileSync('docs/reference/timing.md', 'utf8')).toContain(stdout);
  expect(await reportedText(out)).toMatch(/^timing held: .* What more time chains buy .* an interrupt storm ✓ 0 of/);
});

it('reports a nucleus that breaks a contract', async () => {
  const folder = scratchFolder(edited('task.asm', 'TS$GPRI', 'LDAX B', 'HLT'));
  const { status, stdout } = await termes(['timing', '--nucleus', folder, '--json', '--out', folder]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, fault: expect.stringMatching(/halted.*task\.asm:\d+/) });
});
