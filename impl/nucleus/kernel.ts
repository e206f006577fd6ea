// The 8085 nucleus as a kernel: the real binary on the emulated board, with every contract enforced.

import {
  type Environment,
  type Kernel,
  type NucleusCoverage,
  plainSystem,
  type System,
} from '../../model/vocabulary/index.js';
import { wrongPeriod } from './hardware.js';
import { Violation } from './rig/calls.js';
import { Firmware } from './rig/firmware.js';
import { Rig } from './rig/rig.js';
import { TargetBoard } from './rig/target-board.js';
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
  inEnvironment(environment: Environment): NucleusKernel;
}

/** The 8253's count. Ticks come from steps, so this only shows whether Wboot sets the timer: it is not the default. */
const PERIOD = 0x0321;

/** Throws an `InputError` if the sources do not assemble or link. */
export function createNucleusKernel({ sources }: NucleusOptions = {}): NucleusKernel {
  const firmware = new Firmware(sources);
  const target = new TargetBoard(firmware, false);
  let probed = false;
  const inEnvironment = (environment: Environment): NucleusKernel => ({
    name: 'nucleus',
    firmware,
    boot: (system: System): Rig => {
      if (!probed) probeStart(target);
      probed = true;
      return boot(target, system, withAllKeys(environment));
    },
    coverage: (): NucleusCoverage =>
      firmware.coverage(target.coverage, (address: number) => target.eprom.moved(address)),
    inEnvironment,
  });
  return inEnvironment({});
}

/** Drawn environments come in thousands of shapes, and the rig reads from one at every step. */
function withAllKeys(given: Environment): { [Key in keyof Required<Environment>]: Environment[Key] } {
  const { codeOffset, tableAt, configAt, routinesAt, ramEnd, ramFirst, pageOffset, parameters, period } = given;
  const { vector, togglesMask, bothVectors, silentInterrupts, fillsStack, registers } = given;
  return {
    codeOffset,
    tableAt,
    configAt,
    routinesAt,
    ramEnd,
    ramFirst,
    pageOffset,
    parameters,
    period,
    vector,
    togglesMask,
    bothVectors,
    silentInterrupts,
    fillsStack,
    registers,
  };
}

function boot(target: TargetBoard, system: System, environment: Environment): Rig {
  const { period = PERIOD } = environment;
  const rig = new Rig(target, system, period, undefined, environment);
  rig.finish();
  const wrong = wrongPeriod(target.board.timer.period, period);
  if (wrong === undefined) return rig;
  throw target.blame(new Violation(wrong));
}

/** What no step can show is checked apart, once: how Wboot ends, and a task that returns from its entry. */
function probeStart(target: TargetBoard): void {
  const rig = new Rig(target, plainSystem('quitter'), PERIOD, 'AGENT_RETURN');
  const landed = (): boolean => rig.cpu.pc === target.firmware.layout.WB_RETURNED;
  const dispatch = target.firmware.symbol('SCH_DISPATCH');
  while (rig.cpu.pc !== dispatch && !landed() && !rig.settled) rig.advance();
  if (!rig.cpu.interrupts.enabled)
    throw target.blame(new Violation('left Wboot with the timer running and interrupts off'));
  while (!landed() && !rig.settled) rig.advance();
  rig.advance();
  if (landed() && rig.cpu.interrupts.open) return;
  throw target.blame(new Violation('did not keep a task that returned at WB_RETURNED, with interrupts on'));
}
