// A counterexample is played once, by the run that found it, and kept. `report` then shows what that run saw: it
// starts no adapter, and is not misled by a kernel that has been mended since.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import type { Counterexample } from '../../../properties/harness/lockstep/result.js';
import { type Player, play, playOnModel } from '../../../properties/harness/playback/play.js';
import type { Playback } from '../../../properties/harness/playback/result.js';
import { playbackFile } from '../../results/record.js';

/** Where the first release kept its only one. */
const RELEASED_FILE = 'counterexample.playback.json';

export function keepPlayback(
  out: string,
  id: string,
  counterexample: Counterexample,
  players: readonly Player[],
): void {
  const playback = play(counterexample, players);
  const kept = { formatVersion: 1, seal: sealOf(counterexample, playback), playback };
  writeFile(playbackFile(out, id), `${JSON.stringify(kept)}\n`);
}

export function keptPlayback(out: string, id: string, counterexample: Counterexample): Playback {
  const kept = readKept(playbackFile(out, id), counterexample) ?? readKept(join(out, RELEASED_FILE), counterexample);
  return kept ?? playOnModel(counterexample);
}

/** A playback that is missing, damaged or of another counterexample is ignored. Only the blamed kernel's column is lost. */
function readKept(file: string, counterexample: Counterexample): Playback | undefined {
  try {
    const { formatVersion, seal, playback } = JSON.parse(readFileSync(file, 'utf8'));
    return formatVersion === 1 && seal === sealOf(counterexample, playback) ? playback : undefined;
  } catch {
    return undefined;
  }
}

function sealOf({ system, steps, failure }: Counterexample, playback: Playback): string {
  return hashOf(JSON.stringify([system, steps, failure, playback]));
}
