// Runs a machine from a cache of XState's own decisions. For each state and event type the cache holds a tree of guards,
// grown by probing, whose leaves name the actions and the next state. Guards and actions are the machine's, called anew
// each time. The cache is keyed on no data, so it stops growing at the size of the chart.

import type { AnyStateMachine, StateValue } from 'xstate';
import type { Message, Request } from '../machines/messages.js';
import type { Cell, Runner } from './cell.js';
import { Probe } from './probe.js';
import { type Action, type Arguments, actionOf, guardOf } from './xstate-internals.js';

/** Something that happened `hits` times, and what that counts for. */
export interface Tally {
  hits: number;
  readonly states: readonly string[];
  readonly transitions: readonly string[];
}

export interface Outcome extends Tally {
  readonly guard: null;
  readonly actions: readonly Action[];
  readonly next: Configuration;
}

export interface Question {
  readonly name: string;
  readonly guard: (args: Arguments) => boolean;
  /** The answers that lead here. */
  readonly script: readonly boolean[];
  ifTrue?: Decision;
  ifFalse?: Decision;
}

export type Decision = Question | Outcome;

export class CachedRunner implements Runner {
  readonly tallies: Tally[] = [];
  merge?: Merge;
  private readonly probe: Probe;
  private readonly configurations: Map<string, Configuration> = new Map();
  private readonly initial: Configuration;
  private readonly starts: Tally;

  constructor(
    private readonly machine: AnyStateMachine,
    readonly onTransitions?: (ids: readonly string[], context: object) => void,
  ) {
    this.probe = new Probe(machine);
    this.initial = this.configuration(this.probe.initialValue());
    this.starts = { hits: 0, states: this.initial.states, transitions: [] };
    this.tallies.push(this.starts);
  }

  start<Context extends object>(context: Context): Cell<Context> {
    this.starts.hits++;
    this.merge ??= mergeFor(context);
    return new CachedCell(this.initial, context);
  }

  /** What XState does next, once the guards so far have answered as in `script`. */
  learn(from: Configuration, type: string, script: readonly boolean[]): Decision {
    const asked = this.probe.nextGuard(from.value, type, script);
    if (asked !== undefined)
      return { guard: guardOf(this.machine, asked), name: asked, script, ifTrue: undefined, ifFalse: undefined };
    const { transitions, actions, value } = this.probe.run(from.value, type, script);
    const next = this.configuration(value);
    const outcome: Outcome = {
      guard: null,
      actions: actions.map((name) => actionOf(this.machine, name)),
      next,
      hits: 0,
      states: next.states.filter((id) => !from.states.includes(id)),
      transitions,
    };
    this.tallies.push(outcome);
    return outcome;
  }

  private configuration(value: StateValue): Configuration {
    const states = this.probe.activeStates(value).sort();
    const key = states.join();
    const configuration = this.configurations.get(key) ?? new Configuration(this, value, states);
    this.configurations.set(key, configuration);
    return configuration;
  }
}

type Merge = (context: object, changes: object) => object;

/**
 * `{ ...context, ...changes }` for contexts with the keys of `sample`. Spelled out for each machine, it is seven times
 * as fast as one spread that sees them all.
 */
function mergeFor(sample: object): Merge {
  const fields = Object.keys(sample).map(
    (key) => `${key}: changes.${key} === undefined ? context.${key} : changes.${key}`,
  );
  return new Function('context', 'changes', `return { ${fields.join(', ')} };`) as Merge;
}

/** One set of active states. */
export class Configuration {
  private readonly decisions: Map<string, Decision> = new Map();

  constructor(
    readonly runner: CachedRunner,
    readonly value: StateValue,
    readonly states: readonly string[],
  ) {}

  decide(args: Arguments): Outcome {
    const { type } = args.event;
    let decision = this.decisions.get(type);
    if (decision === undefined) {
      decision = this.runner.learn(this, type, []);
      this.decisions.set(type, decision);
    }
    while (decision.guard !== null) decision = this.follow(decision, type, decision.guard(args));
    return decision;
  }

  private follow(question: Question, type: string, answer: boolean): Decision {
    if (answer) question.ifTrue ??= this.runner.learn(this, type, [...question.script, true]);
    else question.ifFalse ??= this.runner.learn(this, type, [...question.script, false]);
    return (answer ? question.ifTrue : question.ifFalse) as Decision;
  }
}

class CachedCell<Context extends object> implements Cell<Context> {
  view: unknown;

  constructor(
    private readonly configuration: Configuration,
    readonly context: Context,
  ) {}

  get value(): StateValue {
    return this.configuration.value;
  }

  withContext(context: Context): Cell<Context> {
    return new CachedCell(this.configuration, context);
  }

  react(request: Request, outbox: Message[]): Cell<Context> {
    let { configuration, context } = this;
    const { merge, onTransitions } = configuration.runner;
    let raised: Arguments['event'][] | undefined;
    for (let event: Arguments['event'] | undefined = request; event !== undefined; event = raised?.shift()) {
      let args: Arguments = { context, event };
      const outcome = configuration.decide(args);
      outcome.hits++;
      onTransitions?.(outcome.transitions, context);
      configuration = outcome.next;
      for (const { kind, compute } of outcome.actions) {
        const computed = compute(args);
        if (kind === 'emit') outbox.push(computed as Message);
        else if (kind === 'raise')
          raised = raised?.length ? [...raised, computed as Arguments['event']] : [computed as Arguments['event']];
        else {
          context = (merge as Merge)(context, computed) as Context;
          args = { context, event };
        }
      }
    }
    return configuration === this.configuration && context === this.context
      ? this
      : new CachedCell(configuration, context);
  }
}
