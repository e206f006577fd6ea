// Checkpoints and shard results. Only this program writes them, so a checksum validates them in place of a schema.

import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../../../emulator/toolchain/text/hash.js';
import { InputError } from '../../../../model/vocabulary/index.js';
import { readBounded } from '../../../harness/formats/document.js';
import { requireFormatVersion } from '../../../harness/formats/format-version.js';
import { FORMAT_VERSION } from '../../../harness/formats/limits.js';
import { writeFile } from '../../../harness/formats/write.js';
import type { Checkpoint, FiledShard, ShardResult } from './shards.js';

type Kind = 'checkpoint' | 'shard result';

const CHECKPOINT: string = 'checkpoint.json';
const OWN_FOLDER: string = 'checkpoints';
const SHARD_FILE: RegExp = /^shard-\d+-of-\d+\.json$/;
const SHARD_REMEDY: string =
  'Give the shard-I-of-N.json files that verify --shard writes, or the folders that hold them.';

/**
 * checkpoint.json is the one that was written last. Until a campaign is finished it also has a copy of its own, which no
 * other run touches.
 */
export function saveCheckpoint(out: string, checkpoint: Checkpoint & { readonly id: string }, finished: boolean): void {
  const [latest, own] = [join(out, CHECKPOINT), ownFile(out, checkpoint.id)];
  // The first release made no such copy.
  const earlier = readSound(latest);
  if (earlier && earlier.id === undefined)
    save(ownFile(out, idOf(earlier)), 'checkpoint', { ...earlier, id: idOf(earlier) });
  if (!finished) save(own, 'checkpoint', checkpoint);
  save(latest, 'checkpoint', checkpoint);
  if (finished) rmSync(own, { force: true });
}

export function idOf(checkpoint: Checkpoint): string {
  return checkpoint.id ?? `${checkpoint.charter.seed}-${checksumOf(checkpoint).slice(0, 8)}`;
}

/** The unfinished ones first, and of those the latest first. A damaged checkpoint.json is passed over only for a seed. */
export function readCheckpoints(out: string, seed?: number): Checkpoint[] {
  const [file, folder] = [join(out, CHECKPOINT), join(out, OWN_FOLDER)];
  const age = (path: string): number => -(statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const unfinished = (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name: string) => name.endsWith('.json'))
    .map((name: string) => join(folder, name))
    .sort((one: string, other: string) => age(one) - age(other))
    .flatMap((path: string) => readSound(path) ?? []);
  const hasSeed = unfinished.some(({ charter }: Checkpoint) => charter.seed === seed);
  const latest =
    existsSync(file) && !hasSeed
      ? [read<Checkpoint>(file, 'checkpoint', 'Start the campaign again, without --resume.')]
      : [];
  if (unfinished.length + latest.length > 0) return [...unfinished, ...latest];
  throw new InputError('holds no campaign to resume', 'Give the --out of the campaign, or leave out --resume.', {
    file: out,
  });
}

function ownFile(out: string, id: string): string {
  return join(out, OWN_FOLDER, `${id.replace(/[^\w-]/g, '_')}.json`);
}

function readSound(file: string): Checkpoint | undefined {
  try {
    return read(file, 'checkpoint', '');
  } catch {
    return undefined;
  }
}

export function saveShard(out: string, shard: ShardResult): string {
  const { index, count } = shard.charter.shard;
  const file = join(out, `shard-${index}-of-${count}.json`);
  save(file, 'shard result', shard);
  return file;
}

/** A file, or those in a folder. */
export function readShards(path: string): FiledShard[] {
  const names = existsSync(path) && statSync(path).isDirectory() ? readdirSync(path).sort() : undefined;
  const files = names?.flatMap((name: string) => (SHARD_FILE.test(name) ? [join(path, name)] : [])) ?? [path];
  if (files.length === 0) throw new InputError('holds no shard result', SHARD_REMEDY, { file: path });
  return files.map((file: string): FiledShard => ({ ...read<ShardResult>(file, 'shard result', SHARD_REMEDY), file }));
}

function save(file: string, kind: Kind, content: object): void {
  writeFile(
    file,
    `${JSON.stringify({ formatVersion: FORMAT_VERSION, kind, checksum: checksumOf(content), content })}\n`,
  );
}

function read<Content>(file: string, expected: Kind, remedy: string): Content {
  const { formatVersion, kind, checksum, content } = Object(parse(Buffer.from(readBounded(file)).toString()));
  if (kind !== expected) throw new InputError(`is not a ${expected}, or is cut short`, remedy, { file });
  requireFormatVersion(formatVersion, file, remedy);
  if (checksum !== checksumOf(content ?? null)) throw new InputError('has been changed or damaged', remedy, { file });
  return content;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function checksumOf(content: unknown): string {
  return hashOf(JSON.stringify(content));
}
