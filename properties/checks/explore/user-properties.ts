// Asks users' properties about every state and step of a system. A function can look at anything, so this is a search
// of its own, with no reduction: every order of the ready tasks is kept apart, and a step that changes nothing is asked
// about like any other.
//
// States that differ only by a shift of the clock still count as one, for as long as a property does not look at a
// time. One that reads `clock`, a `deadline` or an `until` is noticed, and is asked again in a search with the exact clock.

import type { ModelKernel } from '../../../model/kernel.js';
import type { KernelState } from '../../../model/vocabulary/index.js';
import { ask, atBoot, frozen, type Moment, type NamedProperty } from '../../harness/lockstep/user-properties.js';
import { type Budget, letOthersRun } from './budget.js';
import { FullSpace } from './design/full-space.js';
import { type BoundedSystem, hasPrograms } from './explore-system.js';
import { OpenSpace } from './open-space.js';
import type { Finding, PropertyResult } from './result.js';
import { observationIn, Run } from './run.js';
import { Search, type Stop } from './search.js';
import { type Move, type StateSpace, TICK } from './space.js';
import { StateViewer } from './state-viewer.js';

export interface Asked {
  readonly properties: readonly PropertyResult[];
  readonly findings: readonly Finding[];
  /** The *sometimes* properties that no state was seen to have. */
  readonly unreached: readonly string[];
  /** Null if every property is settled. */
  readonly stop: Stop;
  /** A sentence for each property that needed the exact clock. */
  readonly bounds: readonly string[];
}

export interface Allowance {
  readonly budget: Budget;
  /** Of the budget's time. */
  readonly share: number;
  readonly maxStates?: number;
}

interface Path {
  readonly root: number;
  readonly moves: readonly Move[];
}

const TRANSITIONS_PER_YIELD: number = 5_000;
/** Once one property is broken, the others get this many more transitions. */
const TRANSITIONS_AFTER_FAULT: number = 100_000;

export async function askProperties(
  model: ModelKernel,
  bounded: BoundedSystem,
  properties: readonly NamedProperty[],
  allowance: Allowance,
): Promise<Asked> {
  const first = new Questioning(model, bounded, properties, false);
  const second = new Questioning(model, bounded, await first.run(allowance), true);
  await second.run(allowance, first.findings.size > 0);
  const questioningOf = (property: NamedProperty): Questioning => (first.timed.includes(property) ? second : first);
  const open = properties.filter((property: NamedProperty) => questioningOf(property).open.includes(property));
  const verdictOn = (property: NamedProperty): PropertyResult['verdict'] => {
    const { findings, stop } = questioningOf(property);
    if (!open.includes(property)) return findings.has(property) ? 'broken' : 'holds';
    if (stop !== null) return 'unsettled';
    return property.kind === 'always' ? 'holds' : 'broken';
  };
  return {
    properties: properties.map((property: NamedProperty) => ({ name: property.name, verdict: verdictOn(property) })),
    findings: [...first.findings.values(), ...second.findings.values()],
    unreached: open.filter(({ kind }: NamedProperty) => kind === 'sometimes').map(({ name }: NamedProperty) => name),
    stop: first.stop ?? second.stop,
    bounds: first.timed.map(({ name }: NamedProperty) => `"${name}" reads a time, so for it the clock is kept exact.`),
  };
}

/** One search. Unless it is exact, the times in its states stand still, and whoever reads one is set aside. */
class Questioning {
  /** Those that are neither broken nor reached. */
  open: readonly NamedProperty[];
  readonly timed: NamedProperty[] = [];
  readonly findings: Map<NamedProperty, Finding> = new Map();
  stop: Stop = null;
  private readonly space: StateSpace;
  private readonly viewer: StateViewer;
  private readonly paths: Map<NamedProperty, Path & { readonly message: string }> = new Map();

  constructor(
    model: ModelKernel,
    private readonly bounded: BoundedSystem,
    properties: readonly NamedProperty[],
    private readonly isExact: boolean,
  ) {
    const { system, alphabet = {} } = bounded;
    this.open = properties;
    this.space = hasPrograms(bounded)
      ? new FullSpace(model, system, bounded.design)
      : new OpenSpace(model, system, alphabet);
    this.viewer = new StateViewer(model.boot(system), this.space.numbered, system, this.space.initials[0].length);
  }

  /** Gives the properties that must be asked again with the exact clock. */
  async run({ budget, share, maxStates }: Allowance, hasFault: boolean = false): Promise<readonly NamedProperty[]> {
    const { space, viewer } = this;
    const { system, numbered } = space;
    const initials = space.initials.map((initial) => viewer.withTimeSlots(initial));
    for (const [root, initial] of initials.entries())
      this.judge(atBoot(system, viewer.state(initial)), () => ({ root, moves: [] }));

    let thrown: unknown;
    let from = { state: -1, before: undefined as KernelState | undefined };
    const apply = (action: number, vector: Int32Array): number => {
      const state = search.graph.expanded;
      if (from.state !== state) from = { state, before: viewer.state(vector) };
      const clock = vector[viewer.clockSlot];
      const move = space.apply(action, vector);
      if (this.isExact) viewer.keepTime(vector, Number(action === TICK));
      // A statement of a design is no step. A step that leaves the bounds is a real one, though nothing follows it.
      const { step } = space.moves[action];
      if (step === undefined) return move;
      const path = (): Path => {
        const { root, moves } = search.graph.pathTo(state);
        const last = { action, choices: [...numbered.choices.taken], completions: [] };
        return { root, moves: [...moves.map((each: number) => space.moves[each]), last] };
      };
      const [before, after, observation] = [
        from.before as KernelState,
        viewer.state(vector),
        frozen(observationIn(space, vector)),
      ];
      try {
        this.judge({ system, before, step: viewer.step(step, clock), observation, after }, path);
      } catch (error) {
        // The search would take it for a fault of the model.
        thrown = error;
        throw error;
      }
      return move;
    };
    const actions = (vector: Int32Array): readonly number[] => space.actions(vector);
    const interrupt = budget.watcher(this.bounded.name, share);
    const search: Search = new Search({ ...space, initials, actions, apply }, { maxStates, interrupt });
    let stop: Stop | 'paused' = 'paused';
    for (let end = Number.POSITIVE_INFINITY; stop === 'paused' && this.open.length > 0; await letOthersRun()) {
      if (hasFault || this.paths.size > 0) end = Math.min(end, search.transitions + TRANSITIONS_AFTER_FAULT);
      stop = search.transitions >= end ? 'fault' : search.run(search.transitions + TRANSITIONS_PER_YIELD);
    }
    if (thrown !== undefined) throw thrown;
    this.stop = stop === 'paused' || this.open.length === 0 ? null : stop;
    for (const [property, broken] of this.paths) this.findings.set(property, findingOf(space, broken));
    return this.timed;
  }

  private judge(moment: Moment, path: () => Path): void {
    for (const property of this.open) {
      this.viewer.hasReadTime = false;
      const answer = ask(property, moment);
      if (this.viewer.hasReadTime && !this.isExact) this.timed.push(property);
      else if (typeof answer === 'string') this.paths.set(property, { ...path(), message: answer });
      else if (!answer || property.kind === 'always') continue;
      this.open = this.open.filter((other: NamedProperty) => other !== property);
    }
  }
}

function findingOf(space: StateSpace, { root, moves, message }: Path & { readonly message: string }): Finding {
  const run = new Run(space, root);
  for (const move of moves) run.follow(move);
  const { steps, trace, statements, booted } = run;
  const scenario = { description: message, system: space.system, steps, trace };
  return { kind: 'invariant', fault: true, message, scenario, booted, ...(statements.length > 0 && { statements }) };
}
