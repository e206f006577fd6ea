import type { ExchangeDeclaration, ExchangeState, KernelState, System } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import type { Transition } from './transition.js';

const CONSERVED = 'buffer positions are conserved';
const NOT_IN_VAIN = 'nobody waits for an exchange in vain';
const ONLY_CONNECTED = 'only the connected task has positions';
const REPORTED = 'every change of a line is reported';

export function checkExchanges(system: System, state: KernelState): Verdict {
  for (let index = 0; index < state.exchanges.length; index++) {
    const exchange = state.exchanges[index];
    const verdict = checkRing(system.exchanges[index], exchange) ?? checkLine(exchange) ?? checkConnection(exchange);
    if (verdict) return verdict;
  }
  return checkPositionWaits(state);
}

function checkRing({ size, low, high }: ExchangeDeclaration, { name, filled, held, flow }: ExchangeState): Verdict {
  const counter = filled + held;
  if (!(filled >= 0 && held >= 0 && counter <= size)) {
    return violated(CONSERVED, `${name} has ${filled} filled and ${held} held of ${size}`);
  }
  // Between the margins the flow depends on which of them was crossed last.
  const fits = counter === size ? flow === 'stopped' : flow === 'open' ? counter <= high : counter >= low;
  return fits
    ? undefined
    : violated('the flow follows the margins', `${name} is ${flow} with its counter at ${counter}`);
}

function checkLine({ name, gate, flow, line }: ExchangeState): Verdict {
  const fits = line === 'off' ? !gate || flow === 'stopped' : gate && flow === (line === 'on' ? 'open' : 'braked');
  if (fits) return undefined;
  const causes = `gate ${gate ? 'set' : 'cleared'} and flow ${flow}`;
  return violated('the line follows gate and flow', `${name} has line ${line} with ${causes}`);
}

function checkConnection({ name, connected, waiters, held }: ExchangeState): Verdict {
  if (connected !== null) {
    return waiters.includes(connected) ? violated(NOT_IN_VAIN, `${connected} waits for ${name} and has it`) : undefined;
  }
  if (waiters.length > 0) return violated(NOT_IN_VAIN, `${waiters[0]} waits for ${name}, which is free`);
  return held > 0 ? violated(ONLY_CONNECTED, `nobody is connected to ${name}, yet ${held} are held`) : undefined;
}

function checkPositionWaits({ tasks, exchanges }: KernelState): Verdict {
  for (const { name, wait } of tasks) {
    if (wait?.kind !== 'position') continue;
    const exchange = exchanges.find((candidate) => candidate.name === wait.object);
    if (exchange?.connected !== name) return violated(ONLY_CONNECTED, `${name} waits for one of ${wait.object}`);
    if (exchange.filled > 0) return violated(NOT_IN_VAIN, `${name} waits though ${exchange.name} has filled positions`);
  }
  return undefined;
}

export function checkExchangesStep(transition: Transition): Verdict {
  const { before, step, observation, after } = transition;
  let changedLine: string | undefined;
  for (let index = 0; index < after.exchanges.length; index++) {
    const was = before.exchanges[index];
    const now = after.exchanges[index];
    const verdict = checkPositionsMoved(transition, was, now);
    if (verdict) return verdict;
    if (was.line === now.line) continue;
    if (now.name !== step.exchange) return violated(REPORTED, `the line of ${now.name} changed in another's step`);
    changedLine = now.line;
  }
  if (changedLine === observation.line) return undefined;
  return violated(REPORTED, `${observation.line ?? 'no change'} was reported for ${changedLine ?? 'no change'}`);
}

/** Each successful call moves one position one region onwards; IT$SIGN two, if a task waited for it. */
function checkPositionsMoved(transition: Transition, was: ExchangeState, now: ExchangeState): Verdict {
  const { step, answer } = transition;
  const op = answer?.status === 'ok' && step.exchange === now.name ? step.op : undefined;
  const signed = op === 'IT$SIGN' ? 1 : 0;
  const taken = op === 'IT$TSIW' || op === 'IT$TSNW' || (signed && waitedForPosition(transition, was)) ? 1 : 0;
  const filled = was.filled + signed - taken;
  const held = was.held + taken - (op === 'IT$ACKN' ? 1 : 0);
  if (now.filled === filled && now.held === held) return undefined;
  return violated(CONSERVED, `${now.name} has ${now.filled} filled and ${now.held} held, not ${filled} and ${held}`);
}

function waitedForPosition({ before }: Transition, { name }: ExchangeState): boolean {
  return before.tasks.some(({ wait }) => wait?.kind === 'position' && wait.object === name);
}
