// The verdict on what holds on every path: the time with interrupts off, both stacks, and the `Clobbers:` comments.

import { formatPosition } from '../../../model/vocabulary/index.js';
import { type ClobbersCheck, checkClobbers } from './analysis/clobbers.js';
import { analysePaths } from './analysis/paths.js';
import { OUTSIDE, type PathStep, type Program, type Remark, type Worst } from './analysis/program.js';
import { LIMITS } from './measure.js';
import type { PathLine, Proven } from './result.js';

export interface Safety extends Pick<Proven, 'maxInterruptsOff' | 'taskStack' | 'systemStack' | 'paths' | 'clobbers'> {
  /** Each has a path that shows it. */
  readonly faults: readonly string[];
  /** A loop with interrupts off, or a stack, that has no bound. No run may go so far, but nothing shows that. */
  readonly unbounded: readonly string[];
  /** Where a path could not be followed, so that none of the three bounds is proven. */
  readonly lost: readonly string[];
}

export function proveSafety(program: Program): Safety {
  const { interruptsOff, endless, taskStack, systemStack, lost, stackLost, overflows, nodes } = analysePaths(program);
  const clobbers = checkClobbers(program, nodes);
  const whole = lost.length + stackLost.length === 0 && !overflows;
  const above = ({ value, path }: Worst, limit: number, says: string, end: 0 | -1): string[] => {
    const lines = linesOf(path, program).filter(({ file }: PathLine): boolean => file !== undefined);
    const { file = '', line = 0 } = lines.at(end) ?? {};
    const where = `${end === 0 ? 'from' : 'at'} ${formatPosition({ file, line })}`;
    return value > limit ? [`A path ${says.replace('#', `${value}`)}, ${where}; the limit is ${limit}.`] : [];
  };
  const unending = endless === undefined ? [] : [program.sentence(endless)];
  return {
    maxInterruptsOff: whole && endless === undefined ? interruptsOff.value : null,
    taskStack: whole ? taskStack.value : null,
    systemStack: whole ? systemStack.value : null,
    paths: {
      maxInterruptsOff: linesOf((endless ?? interruptsOff).path, program),
      taskStack: linesOf(taskStack.path, program),
      systemStack: linesOf(systemStack.path, program),
    },
    clobbers: clobbers.filter(({ complete, changed }: ClobbersCheck) => complete && changed.length === 0).length,
    faults: [
      ...(endless?.inLoop ? [] : unending),
      ...above(interruptsOff, LIMITS.interruptsOff, 'keeps interrupts off for # T-states', 0),
      ...above(taskStack, program.stackReserve, "takes # bytes of a task's stack", -1),
      ...above(systemStack, 0x10000 - program.systemStack, 'takes # bytes of the system stack', -1),
      ...clobbers.filter(({ changed }: ClobbersCheck): boolean => changed.length > 0).map(falseComment),
    ],
    unbounded: [...(endless?.inLoop ? unending : []), ...stackLost.map((remark: Remark) => program.sentence(remark))],
    lost: lost.map((remark: Remark): string => program.sentence(remark)),
  };
}

function falseComment({ routine, changed, position }: ClobbersCheck): string {
  return `${routine} can change ${changed.join(', ')}, which its Clobbers comment at ${formatPosition(position)} does not say.`;
}

function linesOf(path: readonly PathStep[], program: Program): PathLine[] {
  return path.flatMap(({ address, total }: PathStep): PathLine[] => {
    if (address === 'interrupt') return [{ text: '(an interrupt is taken)', total }];
    if (address === OUTSIDE.itRoutine) return [{ text: "(users' IT routine)", total }];
    const position = program.position(address);
    if (position === undefined) return [];
    const text = program.linesOf(position.file)[position.line - 1].replace(/;.*/, '').trim().replace(/\s+/g, ' ');
    return [{ ...position, text, total }];
  });
}
