// Each contract, seen to fail on a nucleus with one edit.

import { assert, expect, it } from 'vitest';
import { type Environment, KernelFault, type Step } from '../../../model/vocabulary/index.js';
import { parseSystem } from '../../../properties/harness/formats/index.js';
import { createNucleusKernel, type NucleusKernel, type NucleusSources } from '../kernel.js';
import { edited, environmentFaults } from '../test-support.js';

const { system } = parseSystem({
  tasks: [{ name: 'a' }, { name: 'b' }],
  segments: [{ name: 'g' }],
  mailboxes: [{ name: 'm' }],
  exchanges: [{ name: 'x', size: 2, low: 1, high: 1 }],
});

const STEPS: Step[] = [
  { op: 'TS$GPRI', task: 'b' },
  { op: 'TS$TOKEN' },
  { op: 'MB$SEND', mailbox: 'm', segment: 'g' },
  { op: 'MB$RCNW', mailbox: 'm' },
  { op: 'IT$CNNW', exchange: 'x' },
  { op: 'IT$ENAB', exchange: 'x' },
  { op: 'IT$SIGN', exchange: 'x' },
  { op: 'IT$SIGN', exchange: 'x' },
  { op: 'tick', times: 2 },
  { op: 'MB$RCIW', mailbox: 'm' },
  { op: 'TS$DLAY', ticks: 1 },
  { op: 'tick' },
];

function faultOf(sources: NucleusSources, environment: Environment = {}): KernelFault | undefined {
  try {
    const rig = createNucleusKernel({ sources }).inEnvironment(environment).boot(system);
    for (const step of STEPS) rig.step(step);
    return undefined;
  } catch (error) {
    if (error instanceof KernelFault) return error;
    throw error;
  }
}

const inGetPriority = (code: string) => edited('task.asm', 'TS$GPRI', 'LDAX B', code.replaceAll(' / ', '\n '));
const OTHER_STACK = 'LDA TASK_SP_LO+2 / MOV L,A / LDA TASK_SP_HI+2 / MOV H,A';

it('our nucleus keeps them all', () => {
  expect(faultOf({})).toBeUndefined();
});

it.each([
  ['wrote to EPROM', inGetPriority('STA 100H')],
  ['wrote to protected memory', edited('mailbox.asm', 'MB_APPEND', 'XCHG', 'LXI H,SEGMENT_HEADER-1\n DAD D')],
  ['wrote to another stack', inGetPriority(`${OTHER_STACK} / MOV M,A`)],
  ['which was never written', edited('wboot.asm', 'WB_BOOT', 'STA READY_COUNT', 'NOP')],
  ['did not give task a back its registers', edited('scheduler.asm', 'SCH_LEAVE', 'POP PSW', 'POP PSW\n INX H')],
  [
    'did not give task a back its registers and flags',
    edited('scheduler.asm', 'SCH_LEAVE', 'POP PSW', 'POP PSW\n CMC'),
  ],
  ['out of balance by 2 bytes', inGetPriority('POP H / PUSH H / PCHL')],
  ['overran its stack', edited('lock.asm', 'LK_PARK', 'PUSH B', 'PUSH B\n PUSH B\n POP B')],
  ['run with interrupts off', inGetPriority('DI')],
  ['went into an endless loop', inGetPriority('JMP $')],
  ['halted outside its idle loop', inGetPriority('HLT')],
  ['halted with interrupts off', edited('scheduler.asm', 'SCH_IDLE_LOOP', 'EI', 'NOP')],
  ['which is not code', inGetPriority('LXI H,7000H / PCHL')],
  ['which is no task', edited('task.asm', 'TS$TOKEN', 'MVI H,HIGH TASK_STATE', 'NOP')],
  ['which is no status', edited('lock.asm', 'LK_OK', 'XRA A', 'MVI A,8')],
  ['with wrong parameters', edited('wboot.asm', 'WB_LAST_PARAMETER', 'MOV D,M', 'MOV D,E')],
  ['did not keep a task that returned', edited('wboot.asm', 'WB_RETURNED', 'JMP', 'NOP\n DI\n JMP')],
  ['left Wboot with the timer running', edited('wboot.asm', 'WB_START', ' EI', '\n NOP')],
  ['did not set the timer', edited('wboot.asm', 'WB_START', 'OUT TIMER_CONTROL', 'NOP')],
  ['before the IT routine', edited('vectors.asm', 'VEC_RST55_IN_TASK', 'CALL IT_RST55', 'NOP')],
  ["run on a task's stack", edited('vectors.asm', 'VEC_RST55_IN_TASK', 'LXI SP,SYSTEM_STACK_TOP', 'NOP')],
  ['IT routine of the other interrupt', edited('vectors.asm', 'VEC_RST55_IN_TASK', 'IT_RST55', 'IT_RST65')],
  ['enable routine run with interrupts on', edited('interrupt.asm', 'IT_REROUTE', 'DI', 'NOP')],
  ['did not tell the routines of x', edited('interrupt.asm', 'IT_SET_LINE', 'CALL IT_JUMP', 'NOP')],
  ['another routine than the enable', edited('interrupt.asm', 'IT_RAISE', 'EXCHANGE_ENABLE', 'EXCHANGE_DISABLE')],
  [
    'though its line had not changed',
    edited('interrupt.asm', 'IT_SET_LINE', 'CALL', 'PUSH H\n PUSH B\n CALL IT_JUMP\n POP B\n POP H\n CALL'),
  ],
])('catches: %s', (reason, sources) => {
  const fault = faultOf(sources);
  expect(fault?.reason).toContain(reason);
  expect(fault?.position?.line).toBeGreaterThan(0);
});

it('names the line that broke a contract', () => {
  const sources = inGetPriority('LXI H,7000H / PCHL');
  const line = sources['task.asm'].split('\n').indexOf(' PCHL') + 1;
  expect(faultOf(sources)?.position).toEqual({ file: 'task.asm', line });
});

it.each([
  ['left RST 5.5 masked, though the program has it unmasked', 'MVI A,9 / SIM / LDAX B', ' SIM'],
  ['set the timer again after Wboot', 'OUT 10H / LDAX B', ' OUT 10H'],
])('catches, at the instruction that did it: %s', (reason, code, blamed) => {
  const sources = inGetPriority(code);
  const line = sources['task.asm'].split('\n').findIndex((text) => text.endsWith(blamed)) + 1;
  expect(faultOf(sources)).toMatchObject({ reason: expect.stringContaining(reason), position: { line } });
});

it.each(environmentFaults())('only an environment shows that $name', ({ sources, environment }) => {
  expect([faultOf(sources), faultOf({}, environment)]).toEqual([undefined, undefined]);
  // Some of them break no contract, and show in the results or the state.
  const outcomeOf = (kernel: NucleusKernel) => {
    const rig = kernel.inEnvironment(environment).boot(system);
    return STEPS.map((step) => [rig.step(step), rig.state()]);
  };
  const right = outcomeOf(createNucleusKernel());
  expect(() => assert.deepEqual(outcomeOf(createNucleusKernel({ sources })), right)).toThrow();
});

it('counts each instruction where it was linked, wherever the code has been moved', () => {
  const coverageAt = (...offsets: number[]) => {
    const kernel = createNucleusKernel();
    for (const codeOffset of offsets) {
      const rig = kernel.inEnvironment({ codeOffset }).boot(system);
      for (const step of STEPS) rig.step(step);
    }
    return kernel.coverage();
  };
  expect(coverageAt(77, 0x5f03, 1)).toEqual(coverageAt(0, 0, 0));
});

it.each([
  ["puts Wboot's tables on top of the code", { configAt: 0x200 }],
  ['more EPROM than the board has', { tableAt: 0x7fff }],
])('refuses an environment that does not fit: %s', (reason, environment) => {
  const kernel = createNucleusKernel();
  expect(() => kernel.inEnvironment(environment).boot(system)).toThrow(reason);
  expect(kernel.boot(system).state().running).toBe('a');
});

it.each([
  ['a page of its own', 'CSEG PAGE / TS_ALIGNED: DB 0', 'MVI A,LOW TS_ALIGNED'],
  ['an absolute address', 'ASEG / ORG 7FFFH / DB 0 / CSEG', 'LDA 7FFFH'],
])('does not blame a nucleus that asks for %s', (_, declaration, loadZero) => {
  const { 'task.asm': text } = inGetPriority(`${loadZero} / ORA A / JNZ $ / LDAX B`);
  const sources = { 'task.asm': text.replace('CSEG', declaration.replaceAll(' / ', '\n ')) };
  expect(faultOf(sources, { codeOffset: 0x123, tableAt: 0x7ffe })).toBeUndefined();
});
