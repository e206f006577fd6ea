import type { ExchangeDeclaration, System } from '../../../model/vocabulary/index.js';

export interface Sketch extends Partial<Pick<System, 'table' | 'timeChains' | 'clock' | 'priorities'>> {
  /** The priority of each task. They are named a, b, c and so on. */
  readonly tasks: readonly number[];
  readonly maxPriority?: number;
  /** The count of each semaphore: s1, s2 ... */
  readonly counts?: readonly number[];
  /** How many segments there are: g1, g2 ... */
  readonly segments?: number;
  /** How many of them each mailbox holds at boot: m1, m2 ... */
  readonly mailboxes?: readonly number[];
  /** x1, x2 ... */
  readonly exchanges?: readonly Omit<ExchangeDeclaration, 'name'>[];
}

/** The systems that we explore and walk, in a line each. */
export function smallSystem(sketch: Sketch): System {
  const { tasks, maxPriority = 0, counts = [], mailboxes = [], exchanges = [], table = [0] } = sketch;
  const segments = Array.from({ length: sketch.segments ?? 0 }, (_, index) => `g${index + 1}`);
  const unplaced = [...segments];
  return {
    priorities: sketch.priorities ?? Math.max(...tasks, ...table) + 1,
    table,
    timeChains: sketch.timeChains ?? 1,
    clock: sketch.clock ?? 0,
    tasks: tasks.map((priority, index) => ({ name: 'abcdefgh'[index], priority, maxPriority })),
    semaphores: counts.map((count, index) => ({ name: `s${index + 1}`, count })),
    segments: segments.map((name) => ({ name })),
    mailboxes: mailboxes.map((held, index) => ({ name: `m${index + 1}`, segments: unplaced.splice(0, held) })),
    exchanges: exchanges.map((exchange, index) => ({ name: `x${index + 1}`, ...exchange })),
  };
}
