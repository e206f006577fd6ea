// The steps after a race. A call that was preempted half way is not over, a result may be unseen, and the abstract state
// does not show everything that a race can damage.

import {
  CALL_ARGUMENTS,
  CALL_NAMES,
  type CallName,
  type Interrupt,
  isTaskCall,
  type Step,
  type StepFields,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { chooseCall } from '../../harness/generation/arguments.js';
import type { Scene } from '../../harness/generation/scenario-builder.js';
import type { Expectation, PossibleStates } from '../../harness/linearizability/oracle.js';
import type { Referee } from './checked-nucleus.js';

const PROBES: number = 3;
/** A suspended task may never see its result. */
const MOST_STEPS: number = 60;
/** Long enough for every other ready task to be put to sleep too. */
const NAP: number = 100;

interface Move {
  readonly step: Step;
  readonly expectation: Expectation;
  readonly probes: number;
}

/** Of one step with one set of interrupts. Placements that end alike go on alike, so the model runs once for them. */
export class Aftermath {
  private readonly moves: Map<PossibleStates, Move> = new Map();
  private last: { readonly belief: PossibleStates; readonly ram: Uint16Array } | undefined;

  /** `scene` only lends its way of choosing arguments. */
  constructor(
    private readonly scene: Scene,
    private readonly raced: Step,
    private readonly interrupts: readonly Interrupt[],
  ) {}

  /** Adds each step to `steps` before it runs. */
  play(referee: Referee, steps: Step[]): void {
    if (this.endsLikeTheLast(referee)) return;
    for (let [depth, probes] = [0, 0]; probes < PROBES && depth < MOST_STEPS; depth++) {
      const { belief } = referee;
      const move = this.moves.get(belief) ?? this.choose(belief, depth, probes);
      steps.push(move.step);
      referee.play(move.step, move.expectation);
      ({ probes } = move);
    }
  }

  /** Neighbouring boundaries often leave every byte of RAM the same, and then so would be all that follows. */
  private endsLikeTheLast({ belief, rig }: Referee): boolean {
    const { last } = this;
    const ram = rig.bench.ram.save();
    this.last = { belief, ram };
    if (last?.belief !== belief || last.ram.length !== ram.length) return false;
    for (let at = 0; at < ram.length; at++) if (ram[at] !== last.ram[at]) return false;
    return true;
  }

  private choose(belief: PossibleStates, depth: number, probes: number): Move {
    this.scene.state = belief.state;
    const { unanswered } = belief;
    const step = unanswered === undefined ? this.probe() : (this.rival(depth) ?? this.yieldTo(unanswered));
    const move = { step, expectation: belief.expect(step), probes: probes + Number(unanswered === undefined) };
    this.moves.set(belief, move);
    return move;
  }

  /** Another task gets at the same object while the first is still inside its call. */
  private rival(depth: number): Step | undefined {
    return depth === 0 && isTaskCall(this.raced) ? this.callLike(this.raced) : undefined;
  }

  /** A tick may never get there, as the table can starve a class. Putting the others to sleep does. */
  private yieldTo(task: string): Step {
    const { state, dice } = this.scene;
    if (state.running === null) return { op: 'tick' };
    if (findNamed(state.tasks, task).suspended) return { op: 'TS$RESM', task };
    return dice.chance(0.4) ? { op: 'tick' } : { op: 'TS$DLAY', ticks: NAP };
  }

  /** More of what took part in the race. */
  private probe(): Step {
    const { dice, state } = this.scene;
    const event = dice.pick([this.raced, ...this.interrupts]);
    if (event.op === 'tick' || (state.running === null && isTaskCall(event))) {
      const exchange = this.scene.awaitedExchange();
      return exchange !== undefined && dice.chance(0.4) ? { op: 'IT$SIGN', exchange } : { op: 'tick' };
    }
    return state.running === null || (event.op === 'IT$SIGN' && dice.chance(0.6)) ? event : this.callLike(event);
  }

  /** A call of the same manager on the same objects; often the very same. */
  private callLike(step: Step): Step {
    if (isTaskCall(step) && this.scene.dice.chance(0.25)) return step;
    const { op, task, semaphore, mailbox, exchange }: StepFields = step;
    const related = CALL_NAMES.filter((name: CallName) => name.startsWith(op.slice(0, 2)));
    const picked = this.scene.dice.pick(related.filter((name: CallName) => CALL_ARGUMENTS[name].length > 0));
    return chooseCall(this.scene, picked, { task, semaphore, mailbox, exchange }) ?? step;
  }
}
