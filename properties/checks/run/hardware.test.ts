import { expect, it } from 'vitest';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import { planted } from '../../../impl/nucleus/test-support.js';
import { Run } from './run.js';
import { imageOf } from './test-support.js';

/** The enable routine unmasks RST 6.5, and the task then halves the tick. */
const SOURCE = `EXTRN RING | PUBLIC MAIN, UP
MAIN: LXI B,RING | CALL IT$CNIW | LXI B,RING | CALL IT$ENAB | MVI A,40H | OUT 10H | MVI A,1 | OUT 10H
IDLE: LXI B,1 | CALL TS$DLAY | JMP IDLE
UP:   MVI A,09H | SIM | RET`;

function problemOf(nucleus?: NucleusSources) {
  const exchanges = [{ name: 'ring', size: 1, low: 1, high: 1, enable: 'UP' }];
  const system = { tasks: [{ name: 'solo', entry: 'MAIN' }], exchanges };
  const run = new Run(imageOf(system, SOURCE, nucleus));
  run.runTicks(3);
  return run.result().problem;
}

it('the program may change the masks and the period', () => {
  expect(problemOf()).toBeUndefined();
});

it.each([
  [
    'left RST 6.5 masked, though the program has it unmasked',
    planted('interrupt.asm', 'IT_SET_LINE', 'CALL IT_JUMP', 'RIM / PUSH PSW / CALL IT_JUMP / POP PSW / ORI 8 / SIM'),
  ],
  ['left RST 5.5 unmasked', planted('wboot.asm', 'WB_START', 'LDA WB_CONFIG + CONFIG_SIM', 'MVI A,18H')],
  ['did not set the timer as configured', planted('wboot.asm', 'WB_START', 'CONFIG_PERIOD + 1', 'CONFIG_PERIOD')],
  ['set the timer again', planted('task.asm', 'TS_SLEEP', 'LOCK', 'OUT 10H / LOCK')],
])('the nucleus %s', (message, sources) => {
  const problem = problemOf(sources);
  expect(problem).toMatchObject({ kind: 'nucleus-fault', place: { file: Object.keys(sources)[0] } });
  expect(problem?.message).toContain(message);
});
