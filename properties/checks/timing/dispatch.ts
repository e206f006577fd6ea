// Whether a built system's tick is long enough for its dispatcher. If the next tick can come before the task that a
// dispatch chose has run an instruction, that task loses its turn, and may lose every one.

import { CPU_HZ, DEFAULT_TICK_MS } from '../../../emulator/board/index.js';
import { warn } from '../../../emulator/toolchain/text/warnings.js';
import type { Build } from '../../../impl/nucleus/build/build.js';
import { Program } from './analysis/program.js';
import { isBounded, statesFor, Times } from './analysis/times.js';

/** `file` is the system's. */
export function warnOfShortTick({ nucleus, description }: Build, file: string): void {
  const { system, deployment, annotations } = description;
  const program = new Program(nucleus, annotations?.claims ?? []);
  const dispatch = new Times(program).dispatch();
  if (!isBounded(dispatch)) {
    const reason = 'a dispatch could not be bounded, so it may outlast the tick';
    warn(reason, `${program.sentence(dispatch)} termes timing says more.`, { file });
    return;
  }
  const tickMs = deployment.tickMs ?? DEFAULT_TICK_MS;
  const tick = Math.round((tickMs * CPU_HZ) / 1000);
  const states = statesFor(dispatch, system.tasks.length, system.priorities);
  if (states < tick) return;
  const enough = Math.floor((states * 10_000) / CPU_HZ + 1) / 10;
  const classes = system.priorities - Math.floor((states - tick) / dispatch.perClass + 1);
  warn(
    `a dispatch can outlast the tick, so a task may never run: with ${system.priorities} ${system.priorities === 1 ? 'class' : 'classes'} it takes up to ${states} T-states, and a tick of ${tickMs} ms has ${tick}`,
    `Raise tickMs to ${enough} or more${classes > 0 ? `, or lower priorities to ${classes} or fewer` : ''}.`,
    { file },
  );
}
