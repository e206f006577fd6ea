// The `environment` of a scenario. Whether its addresses fit the nucleus is known only when that boots.

import { z } from 'zod';
import { RAM_START } from '../../../emulator/board/layout.js';
import { BYTE_MAX, type Environment, MAX_CODE_OFFSET } from '../../../model/vocabulary/index.js';
import { KINDS } from '../../../model/vocabulary/names.js';
import { FieldError } from './field-error.js';
import { address, exactly, integer, optional, word } from './fields.js';

const inEprom = integer(0, RAM_START - 1);
const flag = z.boolean({ error: 'Give true or false.' });

const registers = exactly({
  psw: optional(address, 'A in the high byte, and the flags in the low.'),
  bc: optional(address, 'BC.'),
  de: optional(address, 'DE.'),
  hl: optional(address, 'HL.'),
});

export const environmentSchema: z.ZodType<Environment> = exactly({
  codeOffset: optional(integer(0, MAX_CODE_OFFSET), 'The relocatable code lies this many bytes higher.'),
  tableAt: optional(inEprom, 'The address of the scheduler table.'),
  configAt: optional(inEprom, "The address of Wboot's tables."),
  routinesAt: optional(inEprom, 'The address of the first disable routine.'),
  ramEnd: optional(word(['bottom', 'top']), "Objects and stacks lie close together, from this end of the users' RAM."),
  ramFirst: optional(word(KINDS), 'The kind that lies nearest that end; for tasks, their stacks.'),
  pageOffset: optional(integer(0, BYTE_MAX), 'The low byte of the address of each object and stack.'),
  parameters: optional(integer(0, BYTE_MAX), 'How many parameters the last task gets.'),
  period: optional(address, "The 8253's count for a tick; 0 stands for 65536."),
  vector: optional(word(['rst55', 'rst65']), 'Every signal comes on this vector, and the other is masked at boot.'),
  togglesMask: optional(flag, 'With vector: each routine turns over the mask of the other vector.'),
  bothVectors: optional(flag, 'Both vectors can be raised at once.'),
  silentInterrupts: optional(flag, 'Interrupts whose routine signals nothing come between the steps.'),
  fillsStack: optional(flag, 'Routines use the system stack to its last byte.'),
  registers: optional(registers, 'What routines leave in the registers; a pair that is absent stays as it was.'),
});

export function resolveEnvironment(environment: Environment): Environment {
  if (!environment.togglesMask || environment.vector !== undefined) return environment;
  const remedy = 'Give vector too: the mask that is turned over is that of the other one.';
  throw new FieldError(['environment', 'togglesMask'], 'no vector is free to be masked', remedy);
}
