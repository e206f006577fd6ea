import { areTermesRules, type ExchangeState, type KernelState, type System } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';
import type { Transition } from './transition.js';

/** Other rules have no exchanges. */
export const EXCHANGES: readonly Invariant[] = [
  { name: 'buffer positions are conserved', ofState: overfullRing, ofStep: strayPosition },
  { name: 'nobody waits for an exchange in vain', ofState: needlessWait },
  { name: 'only the connected task has positions', ofState: strangerWithPosition },
  { name: 'the flow follows the margins', ofState: wrongFlow },
  { name: 'the line follows gate and flow', ofState: wrongLine },
  { name: 'every change of a line is reported', ofStep: unreportedLine },
].map((invariant: Invariant): Invariant => ({ ...invariant, under: areTermesRules }));

function overfullRing({ exchanges }: KernelState, system: System): Flaw {
  for (let index = 0; index < exchanges.length; index++) {
    const { name, filled, held } = exchanges[index];
    const { size } = system.exchanges[index];
    if (!(filled >= 0 && held >= 0 && filled + held <= size))
      return `${name} has ${filled} filled and ${held} held of ${size}`;
  }
  return undefined;
}

/** Each successful call moves one position one region onwards; IT$SIGN two, if a task waited for it. */
function strayPosition({ before, step, after, answer }: Transition): Flaw {
  for (let index = 0; index < after.exchanges.length; index++) {
    const was = before.exchanges[index];
    const now = after.exchanges[index];
    const op = answer?.status === 'ok' && step.exchange === now.name ? step.op : undefined;
    const signed = op === 'IT$SIGN' ? 1 : 0;
    const taken = op === 'IT$TSIW' || op === 'IT$TSNW' || (signed && isAwaited(before, was)) ? 1 : 0;
    const filled = was.filled + signed - taken;
    const held = was.held + taken - (op === 'IT$ACKN' ? 1 : 0);
    if (now.filled === filled && now.held === held) continue;
    return `${now.name} has ${now.filled} filled and ${now.held} held, not ${filled} and ${held}`;
  }
  return undefined;
}

function isAwaited({ tasks }: KernelState, { name }: ExchangeState): boolean {
  return tasks.some(({ wait }) => wait?.kind === 'position' && wait.object === name);
}

function needlessWait(state: KernelState): Flaw {
  for (const exchange of state.exchanges) {
    const { name, connected, waiters, filled } = exchange;
    if (connected === null) {
      if (waiters.length > 0) return `${waiters[0]} waits for ${name}, which is free`;
    } else if (waiters.includes(connected)) {
      return `${connected} waits for ${name} and has it`;
    } else if (isAwaited(state, exchange) && filled > 0) {
      return `a task waits though ${name} has filled positions`;
    }
  }
  return undefined;
}

function strangerWithPosition({ tasks, exchanges }: KernelState): Flaw {
  for (const { name, connected, held } of exchanges) {
    if (connected === null && held > 0) return `nobody is connected to ${name}, yet ${held} are held`;
  }
  for (const { name, wait } of tasks) {
    if (wait?.kind !== 'position') continue;
    const exchange = exchanges.find((candidate) => candidate.name === wait.object);
    if (exchange?.connected !== name) return `${name} waits for one of ${wait.object}`;
  }
  return undefined;
}

function wrongFlow({ exchanges }: KernelState, system: System): Flaw {
  for (let index = 0; index < exchanges.length; index++) {
    const { name, filled, held, flow } = exchanges[index];
    const { size, low, high } = system.exchanges[index];
    const counter = filled + held;
    // Between the margins the flow depends on which of them was crossed last.
    const fits = counter === size ? flow === 'stopped' : flow === 'open' ? counter <= high : counter >= low;
    if (!fits) return `${name} is ${flow} with its counter at ${counter}`;
  }
  return undefined;
}

function wrongLine({ exchanges }: KernelState): Flaw {
  for (const { name, gate, flow, line } of exchanges) {
    const fits = line === 'off' ? !gate || flow === 'stopped' : gate && flow === (line === 'on' ? 'open' : 'braked');
    if (!fits) return `${name} has line ${line} with gate ${gate ? 'set' : 'cleared'} and flow ${flow}`;
  }
  return undefined;
}

function unreportedLine({ before, step, observation, after }: Transition): Flaw {
  let changedLine: string | undefined;
  for (let index = 0; index < after.exchanges.length; index++) {
    const { name, line } = after.exchanges[index];
    if (before.exchanges[index].line === line) continue;
    if (name !== step.exchange) return `the line of ${name} changed in another's step`;
    changedLine = line;
  }
  if (changedLine === observation.line) return undefined;
  return `${observation.line ?? 'no change'} was reported for ${changedLine ?? 'no change'}`;
}
