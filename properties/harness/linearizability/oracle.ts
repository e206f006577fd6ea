// The judge of a race. What the nucleus shows may fit several serial orders, as when a task was preempted just before
// its call or just after it. All of those are kept, and later steps must fit at least one.

import type { Outcome } from '../../../impl/nucleus/kernel.js';
import { sameState } from '../../../model/vocabulary/equality.js';
import type { Interrupt, KernelState, Return, Step, TaskState } from '../../../model/vocabulary/index.js';
import { sameResult } from '../../../model/vocabulary/list-equality.js';
import type { Orders, SerialOutcome } from './orders.js';

/** The worlds that fit all that the nucleus has shown so far. */
export class PossibleStates {
  constructor(
    private readonly orders: Orders,
    private readonly worlds: readonly SerialOutcome[],
  ) {}

  /** The worlds differ in nothing but the results that tasks have yet to see. */
  get state(): KernelState {
    return this.worlds[0].state;
  }

  /** A task that was preempted inside a call, so that its result is still unseen. */
  get unanswered(): string | undefined {
    return this.worlds.flatMap(({ unmade, owed }: SerialOutcome) => [...unmade, ...owed])[0]?.task;
  }

  expect(step: Step, interrupts: readonly Interrupt[] = []): Expectation {
    const worlds = this.worlds.flatMap((world: SerialOutcome) => this.orders.after(world, step, interrupts));
    return new Expectation(this.orders, worlds);
  }
}

/** What a step may lead to. It does not depend on where the interrupts land, so one serves a whole sweep. */
export class Expectation {
  private readonly beliefs: Map<string, PossibleStates> = new Map();
  /** Most events commute, so that most orders end alike. */
  private readonly distinct: SerialOutcome[] = [];

  constructor(
    private readonly orders: Orders,
    readonly worlds: readonly SerialOutcome[],
  ) {
    for (const world of worlds) {
      if (!this.distinct.some((other: SerialOutcome) => sameWorld(world, other))) this.distinct.push(world);
    }
  }

  /** Undefined if no world fits. The same worlds give the same object, so what is worked out for it can be kept. */
  judge(outcome: Outcome, state: KernelState): PossibleStates | undefined {
    const worlds = this.distinct;
    let key = '';
    for (let index = 0; index < worlds.length; index++) if (fits(worlds[index], outcome, state)) key += `${index} `;
    if (key === '') return undefined;
    for (const { task } of outcome.returns) key += `\n${task}`;
    let belief = this.beliefs.get(key);
    if (belief === undefined) {
      const kept = worlds.filter((world: SerialOutcome) => fits(world, outcome, state));
      belief = new PossibleStates(
        this.orders,
        kept.map((world: SerialOutcome) => ({ ...world, owed: stillOwed(world, outcome) })),
      );
      this.beliefs.set(key, belief);
    }
    return belief;
  }
}

function sameWorld(a: SerialOutcome, b: SerialOutcome): boolean {
  return (
    sameState(a.state, b.state) &&
    sameEvents(a, b) &&
    a.unmade.length === b.unmade.length &&
    a.unmade.every((call: SerialOutcome['unmade'][number]) => b.unmade.includes(call)) &&
    a.owed.length === b.owed.length &&
    a.owed.every((due: Return) => isAmong(b.owed, due))
  );
}

function isAmong(returns: readonly Return[], one: Return): boolean {
  return returns.some((other: Return) => other.task === one.task && sameResult(other, one));
}

function sameEvents(a: SerialOutcome, b: Pick<Outcome, 'signs' | 'lines'>): boolean {
  return sameByExchange(a.signs, b.signs, 'status') && sameByExchange(a.lines, b.lines, 'line');
}

function fits(world: SerialOutcome, outcome: Outcome, state: KernelState): boolean {
  return (
    world.running === outcome.running &&
    returnsFit(world, outcome) &&
    sameEvents(world, outcome) &&
    sameState(world.state, withoutOwedResults(state, world))
  );
}

/** A task may see its result later than in the model, but no later than when it next runs undisturbed. */
export function returnsFit({ owed }: SerialOutcome, { running, returns }: Outcome): boolean {
  return (
    returns.every((seen: Return) => isAmong(owed, seen)) &&
    owed.every((due: Return) => due.task !== running || returns.some(({ task }: Return) => task === running))
  );
}

function stillOwed({ owed }: SerialOutcome, { returns }: Outcome): Return[] {
  return owed.filter((due: Return) => !returns.some(({ task }: Return) => task === due.task));
}

/** A task that was started and at once preempted may still hold the result that the model has handed over. */
export function withoutOwedResults(state: KernelState, { owed }: SerialOutcome): KernelState {
  let { tasks } = state;
  for (const due of owed) {
    const index = tasks.findIndex(({ name }: TaskState) => name === due.task);
    const { result } = tasks[index];
    if (result !== null && sameResult(result, due)) tasks = tasks.with(index, { ...tasks[index], result: null });
  }
  return tasks === state.tasks ? state : { ...state, tasks };
}

interface AtExchange {
  readonly exchange: string;
}

/** Each exchange keeps the order of its own events; that between exchanges is free. */
export function byExchange<Item extends AtExchange>(items: readonly Item[]): readonly Item[] {
  if (items.length < 2) return items;
  return items.toSorted((a: Item, b: Item) => Number(a.exchange > b.exchange) - Number(a.exchange < b.exchange));
}

function sameByExchange<Item extends AtExchange>(a: readonly Item[], b: readonly Item[], field: keyof Item): boolean {
  if (a.length !== b.length) return false;
  if (a.length === 0) return true;
  const others = byExchange(b);
  return byExchange(a).every(
    (item: Item, index: number) => item.exchange === others[index].exchange && item[field] === others[index][field],
  );
}
