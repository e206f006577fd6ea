// The 8085 nucleus as a kernel: the real binary on the emulated board, with every contract enforced.

import { CPU_HZ, TIMER_HZ } from '../../emulator/board/index.js';
import { type Kernel, type NucleusCoverage, plainSystem, type System } from '../../model/vocabulary/index.js';
import { Bench } from './rig/bench.js';
import { Breach } from './rig/breach.js';
import { Firmware } from './rig/firmware.js';
import { Rig } from './rig/rig.js';
import type { NucleusSources } from './sources.js';

export type { Outcome, Rig, RigSnapshot } from './rig/rig.js';
export { loadNucleusSources, type NucleusSources } from './sources.js';

export interface NucleusOptions {
  /** Text by file name, in place of our files of those names. */
  readonly sources?: NucleusSources;
}

export interface NucleusKernel extends Kernel<Rig> {
  readonly firmware: Firmware;
  /** Of all that has run since the kernel was created. */
  coverage(): NucleusCoverage;
}

/** The 8253's count. Ticks come from steps, so this only shows whether Wboot sets the timer: it is not the default. */
const PERIOD = 0x0321;

/** Throws an `InputError` if the sources do not assemble or link. */
export function createNucleusKernel({ sources }: NucleusOptions = {}): NucleusKernel {
  const firmware = new Firmware(sources);
  const bench = new Bench(firmware, false);
  let probed = false;
  return {
    name: 'nucleus',
    firmware,
    boot: (system: System): Rig => {
      if (!probed) probeStart(bench);
      probed = true;
      return boot(bench, system);
    },
    coverage: (): NucleusCoverage => firmware.coverage(bench.coverage),
  };
}

function boot(bench: Bench, system: System): Rig {
  const rig = new Rig(bench, system, PERIOD);
  rig.finish();
  if (bench.board.timer.period === (PERIOD * CPU_HZ) / TIMER_HZ) return rig;
  throw bench.blame(new Breach('did not set the timer as configured'));
}

/** What no step can show is checked apart, once: how Wboot ends, and a task that returns from its entry. */
function probeStart(bench: Bench): void {
  const rig = new Rig(bench, plainSystem('quitter'), PERIOD, 'AGENT_RETURN');
  const landed = (): boolean => rig.cpu.pc === bench.firmware.layout.WB_RETURNED;
  const dispatch = bench.firmware.symbol('SCH_DISPATCH');
  while (rig.cpu.pc !== dispatch && !landed() && !rig.settled) rig.advance();
  if (!rig.cpu.interrupts.enabled)
    throw bench.blame(new Breach('left Wboot with the timer running and interrupts off'));
  while (!landed() && !rig.settled) rig.advance();
  rig.advance();
  if (landed() && rig.cpu.interrupts.open) return;
  throw bench.blame(new Breach('did not keep a task that returned at WB_RETURNED, with interrupts on'));
}
