// Passes that change a buffer's size together with the steps that fill and drain it, as neither can change alone.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { type CallName, MAX_EXCHANGE_SIZE, type Scenario, type Step, TAKES } from '../../../model/vocabulary/index.js';
import { cuts, type Edit, fieldsOf } from './edit.js';

const SMALL_SIZES: readonly number[] = [2, 3, 5];

/** The same fillings and drainings, without the signals, takes and acknowledgements that no longer fit. */
function narrowed({ system, steps }: Scenario, index: number, size: number): Scenario {
  const old = system.exchanges[index];
  const scaled = (value: number): number => Math.ceil((value * size) / old.size);
  const exchange = { ...old, size, low: scaled(old.low), high: scaled(old.high), filled: scaled(old.filled) };
  const smaller = { ...system, exchanges: system.exchanges.with(index, exchange) };
  const reference = createReferenceKernel().boot(smaller);
  const fits = (step: Step): boolean => {
    if (fieldsOf(step).exchange !== old.name) return true;
    const { filled, held } = reference.state().exchanges[index];
    if (step.op === 'IT$SIGN') return filled + held < size;
    return step.op === 'IT$ACKN' ? held > 0 : filled > 0 || !TAKES.includes(step.op as CallName);
  };
  const kept: Step[] = [];
  for (const [at, step] of steps.entries()) {
    if (at < steps.length - 1 && !fits(step)) continue;
    reference.step(step);
    kept.push(step);
  }
  return { system: smaller, steps: kept };
}

export function* narrowBuffers(scenario: Scenario): Generator<Edit> {
  for (const [index, exchange] of scenario.system.exchanges.entries()) {
    for (const size of SMALL_SIZES) if (size < exchange.size) yield (): Scenario => narrowed(scenario, index, size);
  }
}

/** A larger buffer takes as many signals with fewer positions taken and acknowledged. */
export function* widenBuffers({ system, steps }: Scenario): Generator<Edit> {
  for (const [index, exchange] of system.exchanges.entries()) {
    const making = (calls: readonly string[]): number[] =>
      [...steps.keys()].filter(
        (at: number) => calls.includes(steps[at].op) && fieldsOf(steps[at]).exchange === exchange.name,
      );
    const [takes, acknowledgements] = [making(TAKES), making(['IT$ACKN'])];
    for (const extra of cuts(Math.min(acknowledgements.length, MAX_EXCHANGE_SIZE - exchange.size))) {
      const exchanges = system.exchanges.with(index, { ...exchange, size: exchange.size + extra });
      for (const taken of [extra, 0]) {
        const gone = new Set([...takes.slice(0, taken), ...acknowledgements.slice(0, extra)]);
        const kept = (_: Step, at: number): boolean => !gone.has(at);
        yield (): Scenario => ({ system: { ...system, exchanges }, steps: steps.filter(kept) });
      }
    }
  }
}
