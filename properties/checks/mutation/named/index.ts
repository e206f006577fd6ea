// Faults that were reported in other kernels, each rebuilt as a patch to the nucleus.

import type { NamedMutant } from '../patch.js';
import { INTERRUPT_FAULTS } from './interrupts.js';
import { OBJECT_FAULTS } from './objects.js';
import { TASK_FAULTS } from './tasks.js';
import { TIME_FAULTS } from './time.js';

export const NAMED_MUTANTS: readonly NamedMutant[] = [
  ...TIME_FAULTS,
  ...TASK_FAULTS,
  ...OBJECT_FAULTS,
  ...INTERRUPT_FAULTS,
];
