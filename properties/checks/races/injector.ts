// Plays one scenario and races its steps, keeping all that it takes to write down the run under way should it fail.

import {
  type Injection,
  type Interrupt,
  isTaskCall,
  type Scenario,
  type Step,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import type { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import type { Expectation } from '../../harness/linearizability/possible-states.js';
import type { CheckedNucleus, Position } from './checked-nucleus.js';
import { FollowUpSteps } from './follow-up-steps.js';
import type { Place } from './sampling.js';
import type { Shape, Tally } from './tally.js';
import { Walk } from './walk.js';

const SHAPES: readonly Shape[] = ['singles', 'pairs', 'triples'];

/** An interrupt that is raised at one boundary only: the first open one after `after` boundaries. */
export interface FixedInterrupt {
  readonly interrupt: Interrupt;
  readonly after: number;
}

/** Whether to raise the last interrupt where the walk stands. */
export type Filter = (walk: Walk) => boolean;

export class Injector {
  private readonly steps: Step[] = [];
  private readonly raised: { readonly interrupt: Interrupt; readonly walk: Walk }[] = [];
  private racedStep: number = 0;
  private before!: Position;

  constructor(
    readonly checked: CheckedNucleus,
    private readonly builder: ScenarioBuilder,
    private readonly tally: Tally,
  ) {}

  /** Plays the next step, which is not to be raced. */
  playOnly(step: Step): void {
    this.steps.push(step);
    this.checked.play(step);
  }

  /** Plays the next step undisturbed, and gives the addresses of the instructions of the nucleus that it ran. */
  play(step: Step): number[] {
    const { trace, firmware, eprom } = this.checked.rig.target;
    this.before = this.checked.save();
    this.racedStep = this.steps.length + 1;
    trace.length = 0;
    this.playOnly(step);
    const linked = ticksIn(step) > 1 ? [] : trace.addresses().map((address: number) => eprom.linked(address));
    return linked.filter((address: number) => firmware.instructions.has(address));
  }

  /** Goes back to before that step, so that another can take its place. */
  takeBack(): void {
    this.steps.pop();
    this.checked.restore(this.before);
  }

  /** The open boundaries of that step. */
  survey(): Place[] {
    const places: Place[] = [];
    this.race([], { op: 'tick' }, ({ open, index, address, locked }: Walk): boolean => {
      if (open) places.push({ index, address, locked });
      return false;
    });
    return places;
  }

  /** Plays that step again with the fixed interrupts, and with the last one at each boundary after them in turn. */
  race(fixed: readonly FixedInterrupt[], last: Interrupt, filter: Filter): void {
    const { checked } = this;
    const after = checked.save();
    checked.restore(this.before);
    checked.rig.begin(this.steps[this.racedStep - 1]);
    if (fixed.every((one: FixedInterrupt) => this.raiseFixed(one))) this.sweep(last, filter);
    this.raised.length = 0;
    checked.restore(after);
  }

  /** Gives the run under way as a scenario that can be replayed. */
  scenario(): Scenario {
    const injections = this.raised.map(({ interrupt, walk }): Injection => ({ interrupt, before: walk.boundary() }));
    const race = injections.length > 0 && { race: { step: this.racedStep, injections } };
    return { system: this.builder.system, steps: this.steps, ...race };
  }

  private raiseFixed({ interrupt, after }: FixedInterrupt): boolean {
    const walk = new Walk(this.checked.rig);
    for (let passed = 0; walk.next(); passed++) {
      if (passed < after || !walk.open) continue;
      this.raise(interrupt, walk);
      return true;
    }
    return false;
  }

  private sweep(last: Interrupt, filter: Filter): void {
    const { checked, steps, racedStep } = this;
    const step = steps[racedStep - 1];
    const interrupts = [...this.raised.map(({ interrupt }): Interrupt => interrupt), last];
    const shape = interrupts.some((one: Interrupt) => ticksIn(one) > 1) ? 'bursts' : SHAPES[interrupts.length - 1];
    const target = !isTaskCall(step) && checked.possible.state.running === null ? 'idle' : step.op;
    const followUp = new FollowUpSteps(this.builder, step, interrupts);
    let expectation: Expectation | undefined;
    for (const walk = new Walk(checked.rig); walk.next(); ) {
      if (!filter(walk)) continue;
      const { address, open } = walk;
      expectation ??= checked.possible.expect(step, interrupts);
      const position = checked.save();
      this.raise(last, walk);
      this.tally.count(shape, target, last, open ? address : null);
      checked.finish(expectation);
      followUp.play(checked, steps);
      steps.length = racedStep;
      this.raised.pop();
      checked.restore(position);
    }
  }

  private raise(interrupt: Interrupt, walk: Walk): void {
    this.raised.push({ interrupt, walk });
    this.checked.raise(interrupt);
  }
}
