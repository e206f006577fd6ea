// Checkpoints and shard results. Only this program writes them, so a checksum validates them in place of a schema.

import { existsSync, readdirSync, statSync } from 'node:fs';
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
const SHARD_FILE: RegExp = /^shard-\d+-of-\d+\.json$/;
const SHARD_REMEDY: string =
  'Give the shard-I-of-N.json files that verify --shard writes, or the folders that hold them.';

export function saveCheckpoint(out: string, checkpoint: Checkpoint): void {
  save(join(out, CHECKPOINT), 'checkpoint', checkpoint);
}

export function readCheckpoint(out: string): Checkpoint {
  const file = join(out, CHECKPOINT);
  if (existsSync(file)) return read(file, 'checkpoint', 'Start the campaign again, without --resume.');
  throw new InputError('holds no campaign to resume', 'Give the --out of the campaign, or leave out --resume.', {
    file: out,
  });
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
