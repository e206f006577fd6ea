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
  /** Rejects once the server has been away for too long. */
  readonly lost: Promise<never>;
}

const CONNECT_MS: number = 5000;
const RECONNECT_MS: number = 500;
const ABSENCE_MS: number = 30_000;
const DISCONNECT_MS: number = 1000;

export async function connect(address: string, absenceMs: number = ABSENCE_MS): Promise<Link> {
  const place = placeOf(address);
  const [bullmq, { Redis }] = await loadLibraries();
  let connected = false;
  let trouble: string | undefined;
  const redis = new Redis(address, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt: number): number | null =>
      connected && attempt * RECONNECT_MS <= absenceMs ? RECONNECT_MS : null,
  });
  redis.on('error', (error: NodeJS.ErrnoException): void => {
    trouble = error.code ?? error.message;
  });
  connected =
    (await within(
      CONNECT_MS,
      redis.connect().then((): boolean => trouble === undefined),
    )) ?? false;
  if (!connected) {
    redis.disconnect();
    throw new InputError(
      `cannot reach Redis at ${place} (${trouble ?? 'no answer'})`,
      'Check the address, the password and that the server runs.',
    );
  }
  const lost = new Promise<never>((_: unknown, reject: (error: InputError) => void): void => {
    redis.once('end', (): void =>
      reject(new InputError(`lost Redis at ${place}`, 'Start it again, then go on with verify --resume.')),
    );
  });
  // The connection also ends when we close it, and that rejection must not end the process.
  lost.catch((): void => {});
  return { bullmq, redis, place, lost };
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
  if (url && /^rediss?:$/.test(url.protocol) && url.host !== '') return `${url.protocol}//${url.host}${url.pathname}`;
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
