// The composed model as one piece of actor logic, which is what @xstate/graph walks.

import { getAdjacencyMap, type TraversalOptions } from '@xstate/graph';
import type { ActorLogic, Snapshot } from 'xstate';
import {
  type InspectableKernel,
  isTaskCall,
  type KernelState,
  type Step,
  type System,
  WORD_MAX,
} from '../../../../model/vocabulary/index.js';
import type { OpenSpace } from '../open-space.js';

type Node = Snapshot<undefined> & {
  readonly saved: unknown;
  readonly clock: number;
  readonly idle: boolean;
  /** The same for states that differ only by a shift of the clock. */
  readonly key: string;
  /** How it was reached from boot. */
  readonly steps: readonly Step[];
};

interface Move {
  readonly type: string;
  readonly step: Step;
}

export interface Walk {
  readonly logic: ActorLogic<Node, Move>;
  readonly options: TraversalOptions<Node, Move, undefined>;
}

export interface WalkOptions {
  /** A step to a state that fails this leads nowhere. */
  readonly isInBounds?: (state: KernelState) => boolean;
  /** With no task running, try only ticks and signals. */
  readonly skipIdleCalls?: boolean;
  /** Is called after the boot and after each step, with all the steps from boot. */
  readonly onStep?: (steps: readonly Step[]) => void;
}

/** An `until` among the steps is counted from the clock. */
export function walkOf(
  kernel: InspectableKernel,
  system: System,
  steps: readonly Step[],
  options: WalkOptions = {},
): Walk {
  const instance = kernel.boot(system);
  const arrive = (path: readonly Step[]): Node | undefined => {
    options.onStep?.(path);
    const state = instance.state();
    if (options.isInBounds?.(state) === false) return undefined;
    const node = {
      saved: instance.save(),
      clock: state.clock,
      idle: state.running === null,
      key: keyOf(state),
      steps: path,
    };
    return { status: 'active', output: undefined, error: undefined, ...node };
  };
  const initial = arrive([]) as Node;
  const moves = steps.map((step, index): Move => ({ type: String(index), step }));
  const interrupts = moves.filter(({ step }) => !isTaskCall(step));
  return {
    logic: {
      getInitialSnapshot: () => initial,
      getPersistedSnapshot: (node) => node,
      transition(node: Node, { step }: Move): Node {
        const exact = 'until' in step ? { ...step, until: (node.clock + step.until) & WORD_MAX } : step;
        instance.restore(node.saved);
        instance.step(exact);
        return arrive([...node.steps, exact]) ?? node;
      },
    },
    options: {
      events: ({ idle }) => (idle && options.skipIdleCalls ? interrupts : moves),
      serializeEvent: ({ type }) => type,
      serializeState: ({ key }) => key,
    },
  };
}

function keyOf(state: KernelState): string {
  const tasks = state.tasks.map((task) =>
    task.wait?.deadline == null
      ? task
      : { ...task, wait: { ...task.wait, deadline: (task.wait.deadline - state.clock) & WORD_MAX } },
  );
  return JSON.stringify({ ...state, clock: 0, tasks });
}

/**
 * The same search by @xstate/graph, on whole kernel states and without the numbered model. Tests compare its counts
 * with ours, and the benchmark its speed.
 */
export function countByXStateGraph(
  kernel: InspectableKernel,
  space: OpenSpace,
): { states: number; transitions: number } {
  const { system, steps } = space;
  let arrivals = 0;
  const isInBounds = ({ semaphores }: KernelState): boolean => {
    const allowed = semaphores.every(({ count }, index) => space.allowsCount(count, system.semaphores[index].count));
    if (allowed) arrivals++;
    return allowed;
  };
  const { logic, options } = walkOf(kernel, system, steps, { isInBounds, skipIdleCalls: true });
  const states = Object.keys(getAdjacencyMap(logic, options)).length;
  // The first arrival is the boot.
  return { states, transitions: arrivals - 1 };
}
