// What the nucleus shows may fit several serial orders, as when a task was preempted just before its call or just
// after it. The outcomes of all those orders are kept, and later steps must fit at least one.

import type { Outcome } from '../../../impl/nucleus/kernel.js';
import { sameResult, sameState } from '../../../model/vocabulary/equality.js';
import {
  formatStep,
  type Interrupt,
  type KernelState,
  type Return,
  type Step,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { firstMismatch, type Mismatch, statesAgree } from './comparison.js';
import type { SerialEvent } from './orders.js';
import type { SerialModel, SerialOutcome } from './serial-outcomes.js';

const MOST_MISMATCHES: number = 24;
const MOST_EVENTS_NAMED: number = 8;

/** The serial outcomes that fit all that the nucleus has shown so far. */
export class PossibleStates {
  constructor(
    private readonly model: SerialModel,
    private readonly outcomes: readonly SerialOutcome[] = [model.booted()],
  ) {}

  /** The outcomes differ in nothing but the results that tasks have yet to see. */
  get state(): KernelState {
    return this.outcomes[0].state;
  }

  /** A task that was preempted inside a call, so that its result is still unseen. */
  get unanswered(): string | undefined {
    return this.outcomes.flatMap(({ unmade, owed }: SerialOutcome) => [...unmade, ...owed])[0]?.task;
  }

  expect(step: Step, interrupts: readonly Interrupt[] = []): Expectation {
    const outcomes = this.outcomes.flatMap((before: SerialOutcome) => this.model.after(before, step, interrupts));
    return new Expectation(this.model, outcomes);
  }
}

/** What a step may lead to. It does not depend on where the interrupts land, so one serves a whole sweep. */
export class Expectation {
  private readonly matches: Map<string, PossibleStates> = new Map();
  /** Most events commute, so most orders end alike and need only one comparison. */
  private readonly distinct: SerialOutcome[] = [];

  constructor(
    private readonly model: SerialModel,
    readonly outcomes: readonly SerialOutcome[],
  ) {
    for (const serial of outcomes) {
      if (!this.distinct.some((other: SerialOutcome) => sameOutcome(serial, other))) this.distinct.push(serial);
    }
  }

  /** Gives the outcomes that fit, if any do. The same ones give the same object, so callers can cache by it. */
  match(seen: Outcome, state: KernelState): PossibleStates | undefined {
    const { distinct } = this;
    let key = '';
    for (let index = 0; index < distinct.length; index++) if (fits(distinct[index], seen, state)) key += `${index} `;
    if (key === '') return undefined;
    for (const { task } of seen.returns) key += `\n${task}`;
    let possible = this.matches.get(key);
    if (possible === undefined) {
      const kept = distinct
        .filter((serial: SerialOutcome) => fits(serial, seen, state))
        .map((serial: SerialOutcome) => ({ ...serial, owed: stillOwed(serial, seen) }));
      possible = new PossibleStates(this.model, kept);
      this.matches.set(key, possible);
    }
    return possible;
  }

  /** When nothing fits, gives the first difference for each of the first few orders. */
  mismatches(seen: Outcome, state: KernelState): (Mismatch & { readonly order: string })[] {
    const all = this.outcomes.slice(0, MOST_MISMATCHES).map((serial: SerialOutcome) => {
      const expected = readable({ ...serial, returns: returnsFit(serial, seen) ? seen.returns : serial.owed });
      const mismatch = firstMismatch(serial.state, state, serial.owed, [expected, readable(seen)]);
      return { order: formatOrder(serial.order), ...mismatch };
    });
    return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
  }
}

function fits(serial: SerialOutcome, seen: Outcome, state: KernelState): boolean {
  return (
    serial.running === seen.running &&
    returnsFit(serial, seen) &&
    sameSignsAndLines(serial, seen) &&
    statesAgree(serial.state, state, serial.owed)
  );
}

/** A task may see its result later than in the model, but no later than when it next runs undisturbed. */
function returnsFit({ owed }: SerialOutcome, { running, returns }: Outcome): boolean {
  return (
    returns.every((seen: Return) => isAmong(owed, seen)) &&
    owed.every((due: Return) => due.task !== running || returns.some(({ task }: Return) => task === running))
  );
}

function stillOwed({ owed }: SerialOutcome, { returns }: Outcome): Return[] {
  return owed.filter((due: Return) => !returns.some(({ task }: Return) => task === due.task));
}

function sameOutcome(a: SerialOutcome, b: SerialOutcome): boolean {
  return (
    sameState(a.state, b.state) &&
    sameSignsAndLines(a, b) &&
    a.unmade.length === b.unmade.length &&
    a.unmade.every((call: SerialEvent) => b.unmade.includes(call)) &&
    a.owed.length === b.owed.length &&
    a.owed.every((due: Return) => isAmong(b.owed, due))
  );
}

function isAmong(returns: readonly Return[], one: Return): boolean {
  return returns.some((other: Return) => other.task === one.task && sameResult(other, one));
}

function sameSignsAndLines(a: SerialOutcome, b: Pick<Outcome, 'signs' | 'lines'>): boolean {
  return sameByExchange(a.signs, b.signs, 'status') && sameByExchange(a.lines, b.lines, 'line');
}

interface AtExchange {
  readonly exchange: string;
}

/** Each exchange keeps the order of its own events; that between exchanges is free. */
function byExchange<Item extends AtExchange>(items: readonly Item[]): readonly Item[] {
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

function readable({ running, returns, signs, lines }: Outcome): object {
  return {
    running,
    returns,
    signs: byExchange(signs).map(({ exchange, status }: Outcome['signs'][number]) => `${exchange} ${status}`),
    lines: byExchange(lines).map(({ exchange, line }: Outcome['lines'][number]) => `${exchange} ${line}`),
  };
}

/** Ticks in a row are written as one step. */
function formatOrder(order: readonly SerialEvent[]): string {
  const steps: Step[] = [];
  for (const { step } of order) {
    const joins = step.op === 'tick' && steps.at(-1)?.op === 'tick';
    steps.push(joins ? { op: 'tick', times: ticksIn(steps.pop() as Step) + ticksIn(step) } : step);
  }
  const words = steps.map(formatStep);
  if (words.length > MOST_EVENTS_NAMED) words.splice(MOST_EVENTS_NAMED - 1, words.length, '...');
  return words.join(', ');
}
