// Plays one scenario and races its steps, keeping all that it takes to write down the run under way should it fail.

import {
  type Injection,
  type Interrupt,
  isTaskCall,
  type Scenario,
  type Step,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import type { Scene } from '../../harness/generation/scenario-builder.js';
import type { Expectation } from '../../harness/linearizability/oracle.js';
import type { Position, Referee } from './checked-nucleus.js';
import { Aftermath } from './follow-up-steps.js';
import type { Shape, Tally } from './tally.js';
import { Walk } from './walk.js';

const SHAPES: readonly Shape[] = ['singles', 'pairs', 'triples'];

/** An interrupt that is raised at one boundary only: the first open one after so many. */
export interface Opener {
  readonly interrupt: Interrupt;
  readonly after: number;
}

/** Whether to raise the last interrupt before this address. */
export type Filter = (address: number, open: boolean) => boolean;

export class Injector {
  private readonly steps: Step[] = [];
  private readonly raised: { readonly interrupt: Interrupt; readonly walk: Walk }[] = [];
  private racedStep: number = 0;
  private before!: Position;

  constructor(
    readonly referee: Referee,
    private readonly scene: Scene,
    private readonly tally: Tally,
  ) {}

  /** Plays the next step undisturbed, and gives the addresses of the instructions of the nucleus that it ran. */
  play(step: Step): number[] {
    const { trace, firmware } = this.referee.rig.bench;
    this.before = this.referee.save();
    this.racedStep = this.steps.push(step);
    trace.length = 0;
    this.referee.play(step);
    return ticksIn(step) > 1 ? [] : trace.addresses().filter((address: number) => firmware.instructions.has(address));
  }

  /** Plays that step again: with the openers, and with the last interrupt at each boundary after them in turn. */
  race(openers: readonly Opener[], last: Interrupt, filter: Filter): void {
    const { referee } = this;
    const after = referee.save();
    referee.restore(this.before);
    referee.rig.begin(this.steps[this.racedStep - 1]);
    if (openers.every((opener: Opener) => this.open(opener))) this.sweep(last, filter);
    this.raised.length = 0;
    referee.restore(after);
  }

  /** The run under way. */
  scenario(): Scenario {
    const injections = this.raised.map(({ interrupt, walk }): Injection => ({ interrupt, before: walk.boundary() }));
    const race = injections.length > 0 && { race: { step: this.racedStep, injections } };
    return { system: this.scene.system, steps: this.steps, ...race };
  }

  private open({ interrupt, after }: Opener): boolean {
    const walk = new Walk(this.referee.rig);
    for (let passed = 0; walk.next(); passed++) {
      if (passed < after || !walk.open) continue;
      this.raise(interrupt, walk);
      return true;
    }
    return false;
  }

  private sweep(last: Interrupt, filter: Filter): void {
    const { referee, steps, racedStep } = this;
    const step = steps[racedStep - 1];
    const interrupts = [...this.raised.map(({ interrupt }): Interrupt => interrupt), last];
    const shape = ticksIn(last) > 1 ? 'bursts' : SHAPES[interrupts.length - 1];
    const target = !isTaskCall(step) && referee.belief.state.running === null ? 'idle' : step.op;
    const aftermath = new Aftermath(this.scene, step, interrupts);
    let expectation: Expectation | undefined;
    for (const walk = new Walk(referee.rig); walk.next(); ) {
      const [address, { open }] = [referee.rig.cpu.pc, walk];
      if (!filter(address, open)) continue;
      expectation ??= referee.belief.expect(step, interrupts);
      const position = referee.save();
      this.raise(last, walk);
      this.tally.count(shape, target, last, open ? address : null);
      referee.finish(expectation);
      aftermath.play(referee, steps);
      steps.length = racedStep;
      this.raised.pop();
      referee.restore(position);
    }
  }

  private raise(interrupt: Interrupt, walk: Walk): void {
    this.raised.push({ interrupt, walk });
    this.referee.raise(interrupt);
  }
}
