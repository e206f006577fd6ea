// The connection to Redis. BullMQ would wait for ever for a server that is down, so we report that and stop.

import type { Redis } from 'ioredis';
import { InputError } from '../../../../../model/vocabulary/index.js';
import type { Batch, Plan } from '../../batch.js';

export const QUEUE_NAME: string = 'termes';
/** Begins the reason of a job that a worker would not run. The worker's build follows. */
export const REFUSAL: string = 'refused by a worker of build ';

/** Seeds and data only: what a worker runs is fixed by its own command line. */
export interface BatchJob {
  readonly build: string;
  readonly plan: Plan;
  readonly batch: Batch;
}

export interface Link {
  readonly bullmq: typeof import('bullmq');
  readonly redis: Redis;
  /** The address without its password, for messages. */
  readonly place: string;
  /** Rejects once the server has refused a command, or has not answered for too long. */
  readonly lost: Promise<never>;
  /** For how long it has not answered. */
  silenceMs(): number;
  /** Takes the errors of BullMQ, which would try again for ever. */
  report(error: Error): void;
}

const CONNECT_MS: number = 5000;
const RECONNECT_MS: number = 500;
const PROBE_MS: number = 500;
const ABSENCE_MS: number = 30_000;
const DISCONNECT_MS: number = 1000;
/** Errors that a sound server gives for a while. */
const PASSING: RegExp = /^(LOADING|BUSY|TRYAGAIN|MASTERDOWN|CLUSTERDOWN|NOSCRIPT)\b/;

export async function connect(address: string, absenceMs: number = ABSENCE_MS): Promise<Link> {
  const place = placeOf(address);
  const [bullmq, { Redis }] = await loadLibraries();
  let connected = false;
  let trouble: string | undefined;
  const redis = new Redis(address, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: DISCONNECT_MS / 2,
    retryStrategy: (): number | null => (connected ? RECONNECT_MS : null),
  });
  redis.on('error', (error: NodeJS.ErrnoException): void => {
    trouble = error.code ?? error.message;
  });
  // A write, as a replica or a full server still answers a PING.
  const probe = (): Promise<unknown> => redis.set(`bull:${QUEUE_NAME}:probe`, '', 'PX', ABSENCE_MS);
  const first = await within(
    CONNECT_MS,
    redis.connect().then(() => trouble ?? probe().catch((error: Error) => error)),
  );
  connected = first === 'OK';
  if (connected) return { bullmq, redis, place, ...watch(redis, place, probe, absenceMs) };
  redis.disconnect();
  if (isRefusal(first)) throw refusal(place, first);
  throw new InputError(
    `cannot reach Redis at ${place} (${trouble ?? 'no answer'})`,
    'Check the address, the password and that the server runs.',
  );
}

/** A server that hangs leaves the connection open, so only the want of an answer shows it. */
function watch(
  redis: Redis,
  place: string,
  probe: () => Promise<unknown>,
  absenceMs: number,
): Pick<Link, 'lost' | 'silenceMs' | 'report'> {
  let lose: (error: InputError) => void = (): void => {};
  const lost = new Promise<never>((_: unknown, reject: typeof lose): void => {
    lose = reject;
  });
  // The connection also ends when we close it, and that rejection must not end the process.
  lost.catch((): void => clearInterval(timer));
  const report = (error: Error): void => {
    if (isRefusal(error) && !PASSING.test(error.message)) lose(refusal(place, error));
  };
  const gone = (how: string): void =>
    lose(new InputError(`lost Redis at ${place} (${how})`, 'Start it again, then go on with verify --resume.'));
  // Counted in turns of the timer, so that a pause of our own is not held against the server.
  let silence = 0;
  let asking = false;
  const timer = setInterval(async (): Promise<void> => {
    silence += PROBE_MS;
    if (silence >= absenceMs) gone(`no answer for ${absenceMs / 1000} s`);
    if (asking) return;
    asking = true;
    if (await probe().catch(report)) silence = 0;
    asking = false;
  }, PROBE_MS).unref();
  redis.once('end', (): void => gone('the connection has ended'));
  return { lost, report, silenceMs: (): number => silence };
}

function isRefusal(error: unknown): error is Error {
  return error instanceof Error && error.name === 'ReplyError';
}

function refusal(place: string, { message }: Error): InputError {
  const remedy = 'Give the address of a primary server that has memory to spare and lets this user write.';
  return new InputError(`Redis at ${place} refuses a command: ${message.replace(/ script: .*|\.$/s, '')}`, remedy);
}

/** Gives the cleanup a moment to finish, and closes the connection. */
export async function disconnect({ redis }: Link, cleanup: Promise<unknown>): Promise<void> {
  await within(DISCONNECT_MS, cleanup);
  redis.disconnect();
}

/** Undefined if it fails or takes too long. */
export async function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve: (value: undefined) => void): void => {
    timer = setTimeout(resolve, milliseconds, undefined);
  });
  const value = await Promise.race([work.catch((): undefined => undefined), late]);
  clearTimeout(timer);
  return value;
}

function placeOf(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // With a bare `/` in it, part of a password would be taken for the host and the path.
  const isPlain = url && !`${url.pathname}${url.hash}`.includes('@');
  if (isPlain && /^rediss?:$/.test(url.protocol) && url.host !== '')
    return `${url.protocol}//${url.host}${url.pathname}`;
  throw new InputError(
    '--queue is not the address of a Redis server',
    'Give one like redis://host:6379 or rediss://:password@host:6380/2.',
  );
}

async function loadLibraries(): Promise<[Link['bullmq'], { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError(
      'a queue needs the optional packages bullmq and ioredis',
      'Install them: npm install bullmq ioredis',
    );
  }
}
