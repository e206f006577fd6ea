// The model with one small change at a time. All changes share one cache of XState's decisions, so that thousands can
// be tried in a second.

import type { AnyStateMachine } from 'xstate';
import { describeChart } from '../charts.js';
import { MACHINES } from '../machines/index.js';
import { bootNetwork, type Runners } from '../runtime/boot.js';
import { CachedRunner, type Configuration, type Decision, type Outcome, type Question } from '../runtime/cached.js';
import { chosenRunners } from '../runtime/chosen/boot.js';
import { ChosenInstance } from '../runtime/chosen/instance.js';
import type { Move } from '../runtime/chosen/moves.js';
import { ModelInstance } from '../runtime/instance.js';
import type { Action, Arguments } from '../runtime/xstate-internals.js';
import {
  areTermesRules,
  type ChartTransition,
  type Rules,
  rulesOf,
  type System,
  withRules,
} from '../vocabulary/index.js';

export type Guard = (args: Arguments) => boolean;

export interface Change {
  /** The id of the rule that it breaks. */
  readonly rule: string;
  /** A clause, such as `it leaves out addUnits`. */
  readonly description: string;
  /** How ordinary a mistake it is, from 0 to 1. */
  readonly likelihood: number;
  /** The ids of the transitions that it changes. None if it makes another choice of `rules`. */
  readonly at: readonly string[];
  readonly rules?: Rules;
  /** `cause` is the type of the last message that the machine was sent. */
  readonly guard?: (args: Arguments, real: Guard, cause: string) => boolean;
  readonly actions?: (real: readonly Action[]) => readonly Action[];
  /** The machine stays in its state. */
  readonly stays?: boolean;
}

/** A transition that a run considered. */
export interface Visit {
  readonly transition: ChartTransition;
  readonly machine: AnyStateMachine;
  /** Present if it was taken, and not merely had its guard asked. */
  readonly taken?: { readonly args: Arguments; readonly actions: readonly Action[]; readonly moves: boolean };
}

class ChangeableRunner extends CachedRunner {
  private readonly transitions: readonly ChartTransition[];
  private cause: string = '';

  constructor(
    private readonly chart: AnyStateMachine,
    private readonly model: ChangeableModel,
  ) {
    super(chart);
    this.transitions = describeChart(chart).transitions;
  }

  override learn(from: Configuration, type: string, script: readonly boolean[]): Decision {
    const decision = super.learn(from, type, script);
    return decision.guard === null ? this.changeable(decision, from) : this.asking(decision, from, type);
  }

  private asking(question: Question, { states }: Configuration, type: string): Question {
    const { model, chart: machine } = this;
    const transition = this.transitions.findLast(
      ({ source, event, guard }: ChartTransition) =>
        event === type && guard === question.name && states.includes(source),
    ) as ChartTransition;
    const guard = (args: Arguments): boolean => {
      const { change, visits } = model;
      if (visits && !visits.has(transition.id)) visits.set(transition.id, { transition, machine });
      if (change?.guard === undefined || !change.at.includes(transition.id)) return question.guard(args);
      return change.guard(args, question.guard, 'to' in args.event ? type : this.cause);
    };
    return { ...question, guard };
  }

  private changeable(outcome: Outcome, from: Configuration): Outcome {
    const { model, chart: machine } = this;
    const { transitions, actions, next } = outcome;
    const taken = this.transitions.filter(({ id }: ChartTransition) => transitions.includes(id));
    const note = (args: Arguments): object => {
      if ('to' in args.event) this.cause = args.event.type;
      for (const transition of model.visits ? taken : []) {
        // The latest visit comes last.
        model.visits?.delete(transition.id);
        model.visits?.set(transition.id, { transition, machine, taken: { args, actions, moves: next !== from } });
      }
      return {};
    };
    const noted: readonly Action[] = [{ name: 'note', kind: 'assign', compute: note }, ...actions];
    const change = (): Change | undefined =>
      model.change?.at.some((id: string) => transitions.includes(id)) ? model.change : undefined;
    return {
      ...outcome,
      get next(): Configuration {
        return change()?.stays ? from : next;
      },
      get actions(): readonly Action[] {
        if (++model.spent > model.limit) throw new Error('The changed model does not come to rest.');
        const edit = change()?.actions;
        return edit ? [noted[0], ...edit(actions)] : noted;
      },
    };
  }
}

export class ChangeableModel {
  /** Holds for every instance, until another is set. */
  change?: Change;
  /** If present, it is given the transitions that are considered, by id. */
  visits?: Map<string, Visit>;
  /** Events handled so far. Past the limit a step throws, as a changed machine may loop. */
  spent: number = 0;
  limit: number = Number.POSITIVE_INFINITY;
  private readonly chosen: ReturnType<typeof chosenRunners> = chosenRunners(
    (machine) => new ChangeableRunner(machine, this),
  );
  private readonly termes: Runners = Object.fromEntries(
    Object.entries(MACHINES).map(([name, machine]) => [name, new ChangeableRunner(machine, this)]),
  ) as unknown as Runners;

  boot(given: System, moves: readonly Move[] = []): ModelInstance {
    const system = withRules(given, this.change?.rules ?? given.rules);
    if (areTermesRules(system.rules)) return new ModelInstance(system, bootNetwork(system, this.termes));
    return new ChosenInstance(system, this.chosen(rulesOf(system)), moves);
  }

  /** What the function gives under the change, or nothing if the changed model breaks or exceeds so many events. */
  under<Value>(change: Change, events: number, run: () => Value): Value | undefined {
    this.change = change;
    this.limit = this.spent + events;
    try {
      return run();
    } catch {
      return undefined;
    } finally {
      this.change = undefined;
      this.limit = Number.POSITIVE_INFINITY;
    }
  }

  /** What the function gives on the unchanged model, with what that took. */
  watching<Value>(run: () => Value): { value: Value; visits: ReadonlyMap<string, Visit>; events: number } {
    const visits = new Map<string, Visit>();
    const before = this.spent;
    this.visits = visits;
    try {
      return { value: run(), visits, events: this.spent - before };
    } finally {
      this.visits = undefined;
    }
  }
}

/** Whether the change can make any difference to a run with these visits. */
export function touches({ at }: Change, visits: ReadonlyMap<string, Visit>): boolean {
  return at.length === 0 || at.some((id: string) => visits.has(id));
}
