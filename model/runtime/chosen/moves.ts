// A run under chosen rules is a list of moves, each with the options that it took. A branch is a run so far.

import type { SchedulerContext } from '../../machines/chosen/scheduler.js';
import { CLOCK, type Report, type Request, SCHEDULER } from '../../machines/messages.js';
import { isInterruptSend, type Observation, type Step } from '../../vocabulary/index.js';
import type { Cell } from '../cell.js';
import { observe, requestFor, SIGNALLED } from '../steps.js';
import type { Chooser, ChosenNetwork } from './network.js';

/** The options taken at boot, in a call or in one tick; or a number of ticks that were skipped. */
export type Move = readonly number[] | number;

/** The moves since boot, last first. */
interface Path {
  readonly move: Move;
  readonly before?: Path;
}

export interface Branch {
  readonly cells: readonly Cell[];
  /** Of the present step. */
  readonly reports: readonly Report[];
  readonly path?: Path;
}

const BOOT: Request = { type: 'boot', to: SCHEDULER };

export function observationOf({ cells, reports }: Branch): Observation {
  return observe((cells[SCHEDULER].context as SchedulerContext).running, reports);
}

export function movesOf({ path }: Branch): Move[] {
  const moves: Move[] = [];
  for (let link = path; link !== undefined; link = link.before) moves.push(link.move);
  return moves.reverse();
}

/** One move: the boot if there is no step, and one tick of a step that has several. False if it was abandoned. */
export function makeMove(network: ChosenNetwork, step: Step | null, reports: Report[], choose?: Chooser): boolean {
  if (step === null) return network.send(BOOT, reports, choose);
  const done = network.send(requestFor(step), reports, choose);
  return done && (!isInterruptSend(step) || network.send(SIGNALLED, reports, choose));
}

export function skipTicks(network: ChosenNetwork, ticks: number): void {
  network.send({ type: 'skip', to: CLOCK, ticks }, []);
}
