// The longest stretch with interrupts off: from a DI, or the taking of an interrupt, to the instruction after an EI.

import { OPCODE } from '../../../../emulator/cpu/index.js';
import { type Node, pathTo, reachable, remarkAt } from './graph.js';
import { atLargest, type Leg, longestPath } from './longest-path.js';
import { INTERRUPT_STATES } from './opcodes.js';
import { OUTSIDE, type PathStep, type Program, type Remark, type Worst } from './program.js';

export interface Stretches {
  /** Of those that have a bound. */
  readonly interruptsOff: Worst;
  /** One that has none, as it goes round a loop or never comes to an EI. */
  readonly endless?: Remark & { readonly inLoop: boolean; readonly path: readonly PathStep[] };
}

/** `entries` are the nodes at which an interrupt has just been taken. */
export function longestStretch(
  { nucleus, counts }: Program,
  nodes: readonly Node[],
  entries: ReadonlySet<Node>,
): Stretches {
  const isAt = (opcode: number, { state }: Node): boolean => nucleus.memory[state.pc] === opcode;
  const disables = (node: Node): boolean => node.state.interrupts === 'on' && isAt(OPCODE.di, node);
  const neverOpens = (node: Node): boolean =>
    node.state.interrupts === 'off' && (node.state.pc === OUTSIDE.caller || isAt(OPCODE.hlt, node));
  const steps = ['LK_DRAIN', 'SCH_TICK'].map((name: string): number | undefined => nucleus.find(name));
  const restarts = ({ state }: Node): boolean => steps.includes(state.pc);
  const end = (node: Node): number | undefined =>
    node.state.interrupts === 'on' || node.edges.length === 0 || neverOpens(node) ? 0 : undefined;

  let interruptsOff: Worst = { value: 0, path: [] };
  let endless: Stretches['endless'];
  for (const start of nodes.filter((node: Node): boolean => entries.has(node) || disables(node))) {
    const found = longestPath({ start, end, counts, restarts });
    if (found === undefined) continue;
    const within = (): Map<Node, Node | null> =>
      reachable([start], (node: Node) => node === start || end(node) === undefined);
    if ('cycle' in found) {
      const loop = found.cycle.map(({ node }: Leg): Node => node);
      const path = [...pathTo(loop[0], within()), ...loop.slice(1)].map(stepOf);
      endless ??= {
        address: loop[0].state.pc,
        what: 'keeps interrupts off in a loop that has no bound',
        inLoop: true,
        path,
      };
      continue;
    }
    const last = found.nodes.find(neverOpens);
    if (last !== undefined) {
      const what = `${last.state.pc === OUTSIDE.caller ? 'returns' : 'halts'} with interrupts off`;
      endless ??= { ...remarkAt(last, what, within()), inLoop: false, path: pathTo(last, within()).map(stepOf) };
    }
    // A limit holds for one step, and the stretch may reach into others.
    const stepCount = 1 + new Set(found.nodes.filter(restarts).map(({ state }: Node): number => state.pc)).size;
    const value = (entries.has(start) ? INTERRUPT_STATES : 0) + found.states + stepCount * atLargest(found.loops);
    if (value > interruptsOff.value) interruptsOff = { value, path: timed(found.legs, entries.has(start)) };
  }
  return { interruptsOff, endless };
}

function stepOf({ state }: Node): PathStep {
  return { address: state.pc };
}

function timed(legs: readonly Leg[], byInterrupt: boolean): PathStep[] {
  let total = byInterrupt ? INTERRUPT_STATES : 0;
  const path: PathStep[] = byInterrupt ? [{ address: 'interrupt', total }] : [];
  for (const { node, states } of legs) {
    total += states;
    path.push({ address: node.state.pc, total });
  }
  return path;
}
