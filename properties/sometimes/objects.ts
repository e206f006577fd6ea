import {
  type ExchangeState,
  type KernelState,
  MAX_EXCHANGE_SIZE,
  type SemaphoreState,
  type TaskState,
  UNIT_RECEIVES,
  WORD_MAX,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import type { Move } from '../harness/lockstep/lockstep.js';
import {
  answered,
  fields,
  released,
  type Situation,
  SUSPENDED_WAITERS,
  sometimes,
  UNRESTRICTED,
  where,
} from './situation.js';

const semaphore = (move: Move, state: KernelState = move.before): SemaphoreState =>
  findNamed(state.semaphores, fields(move).semaphore);
const exchange = (move: Move, state: KernelState = move.before): ExchangeState =>
  findNamed(state.exchanges, fields(move).exchange);
const served = (move: Move): number => semaphore(move).waiters.length - semaphore(move, move.after).waiters.length;
const sum = (move: Move): number => semaphore(move).count + (fields(move).units ?? 0);
const wakesSuspended = (move: Move): boolean => released(move).some((task: TaskState) => task.suspended);

function flows(move: Move, from: ExchangeState['flow'], to: ExchangeState['flow']): boolean {
  return exchange(move).flow === from && exchange(move, move.after).flow === to;
}

export const OBJECTS: readonly Situation[] = [
  sometimes(
    'one send serves three waiters',
    ['SF$SEND'],
    (move: Move) => served(move) >= 3,
    where('semaphoreGrant', 'handOff', UNRESTRICTED),
  ),
  sometimes(
    'over 128 waiters are released at once',
    ['SF$SEND', 'SF$INIT'],
    (move: Move) => served(move) > 128,
    UNRESTRICTED,
  ),
  sometimes('a send fills the count to 65535', ['SF$SEND'], (move: Move) => sum(move) === WORD_MAX, UNRESTRICTED),
  sometimes('a send is one unit too many', ['SF$SEND'], (move: Move) => sum(move) === WORD_MAX + 1, UNRESTRICTED),
  sometimes(
    'a send overflows although a waiter would take units',
    ['SF$SEND'],
    (move: Move) => answered(move) === 'overflow' && semaphore(move).waiters.length > 0,
    UNRESTRICTED,
  ),
  sometimes(
    'a request that the count covers may not overtake',
    UNIT_RECEIVES,
    (move: Move) => semaphore(move).waiters.length > 0 && semaphore(move).count >= (fields(move).units || Infinity),
    where('semaphoreGrant', 'handOff', UNRESTRICTED),
  ),
  sometimes('a count is one short', UNIT_RECEIVES, (move: Move) => semaphore(move).count + 1 === fields(move).units),
  sometimes(
    'a suspended waiter is granted units',
    ['SF$SEND'],
    (move: Move) => served(move) > 0 && wakesSuspended(move),
    where('semaphoreGrant', 'handOff', SUSPENDED_WAITERS),
  ),
  sometimes('a suspended waiter is reset', ['SF$INIT'], wakesSuspended, SUSPENDED_WAITERS),
  sometimes(
    'a suspended waiter is handed a segment',
    ['MB$SEND'],
    wakesSuspended,
    where('mailboxGrant', 'handOff', SUSPENDED_WAITERS),
  ),
  sometimes(
    'a segment is sent while queued on another mailbox',
    ['MB$SEND'],
    (move: Move) =>
      answered(move) === 'state' &&
      !findNamed(move.before.mailboxes, fields(move).mailbox).segments.includes(fields(move).segment ?? ''),
    where('resend', 'state'),
  ),
  sometimes(
    'a mailbox holds over 255 segments',
    ['MB$SEND', 'MB$RCNW'],
    (move: Move) => findNamed(move.after.mailboxes, fields(move).mailbox).segments.length > 255,
    where('mailboxCapacity', null, UNRESTRICTED),
  ),
  sometimes('a connection passes to a suspended waiter', ['IT$DCON'], wakesSuspended),
  sometimes(
    'a connection passes on with three tasks waiting',
    ['IT$DCON'],
    (move: Move) => answered(move) === 'ok' && exchange(move).waiters.length >= 3,
  ),
  sometimes('a signal ends the wait of a suspended task', ['IT$SIGN'], wakesSuspended),
  sometimes('a signal wakes the idle CPU', ['IT$SIGN'], ({ before, after }: Move) => before.running !== after.running),
  sometimes('the flow goes from open straight to stopped', ['IT$SIGN'], (move: Move) => flows(move, 'open', 'stopped')),
  sometimes('a braked flow opens again', ['IT$ACKN'], (move: Move) => flows(move, 'braked', 'open')),
  sometimes(
    'a signal is accepted while the flow is stopped',
    ['IT$SIGN'],
    (move: Move) => exchange(move).flow === 'stopped' && move.observation.sign === 'ok',
  ),
  sometimes('the gate opens on a braked flow', ['IT$ENAB'], (move: Move) => move.observation.line === 'braked'),
  sometimes(
    'a buffer of 255 is filled',
    ['IT$SIGN'],
    (move: Move) => move.observation.sign === 'ok' && exchange(move, move.after).filled === MAX_EXCHANGE_SIZE,
  ),
  sometimes('a task holds 255 positions', ['IT$ACKN'], (move: Move) => exchange(move).held === MAX_EXCHANGE_SIZE),
];
