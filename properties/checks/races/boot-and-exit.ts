// Races the code that no step reaches: the dispatch that ends Wboot, and a task that has returned from its entry.

import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { Rig } from '../../../impl/nucleus/rig/rig.js';
import { sameState } from '../../../model/vocabulary/equality.js';
import {
  formatPosition,
  formatStep,
  type Interrupt,
  KernelFault,
  type System,
} from '../../../model/vocabulary/index.js';
import { CheckedNucleus } from './checked-nucleus.js';
import type { Tally } from './tally.js';
import { Walk } from './walk.js';

/** The table names an empty class, so that the first dispatch has to search. */
export const RETURNING_TASKS: System = {
  priorities: 2,
  table: [0],
  timeChains: 1,
  clock: 0,
  tasks: ['t1', 't2'].map((name: string) => ({ name, priority: 1, maxPriority: 0 })),
  semaphores: [],
  segments: [],
  mailboxes: [],
  exchanges: [{ name: 'x1', size: 2, low: 1, high: 2, filled: 0 }],
};
const INTERRUPTS: readonly Interrupt[] = [{ op: 'tick' }, { op: 'IT$SIGN', exchange: 'x1' }];
const ANY_PERIOD: number = 640;

/** Boots tasks that return at once. Wherever an interrupt lands, it must act as if it had come after boot. */
export function raceBootAndExit(nucleus: NucleusKernel, tally: Tally): void {
  const rig = new Rig(nucleus.boot(RETURNING_TASKS).target, RETURNING_TASKS, ANY_PERIOD, 'AGENT_RETURN');
  const checked = new CheckedNucleus(rig, RETURNING_TASKS);
  const landed = (walk: Walk): boolean => walk.open && rig.cpu.pc === nucleus.firmware.layout.WB_RETURNED;
  const inject = (interrupt: Interrupt, { instruction }: Walk): void => {
    const position = checked.save();
    tally.count('singles', 'boot', interrupt, rig.cpu.pc);
    checked.raise(interrupt);
    for (const rest = new Walk(rig); rest.next() && !landed(rest); );
    if (!sameState(checked.possible.expect(interrupt).outcomes[0].state, rig.state())) {
      const event = `${formatStep(interrupt)} before ${formatPosition(instruction)}`;
      throw new KernelFault(`the nucleus, with tasks that return at once, mishandled ${event}`);
    }
    checked.restore(position);
  };
  for (const walk = new Walk(rig); walk.next(); ) {
    if (walk.open) for (const interrupt of INTERRUPTS) inject(interrupt, walk);
    if (landed(walk)) return;
  }
}
