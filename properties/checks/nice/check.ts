// Checks NICE with fast-check: first the machines alone, then the 8085 code in step with the machines.

import { basename } from 'node:path';
import fc from 'fast-check';
import { Coverage, isConditional } from '../../../emulator/cpu/index.js';
import { NICE_FOLDER, type NiceSources, niceSources } from '../../../impl/nice/build.js';
import { buildFirmware } from '../../../impl/nice/rig/firmware.js';
import { Stations } from '../../../model/nice/station.js';
import type { NucleusCoverage } from '../../../model/vocabulary/index.js';
import { BoardNetwork } from './board-network.js';
import { BUILT_TRIALS, trials } from './generation.js';
import type { History } from './history.js';
import { MachineNetwork } from './machine-network.js';
import { type OpenNetwork, play } from './play.js';
import { PROPERTY_NAMES, violationsIn } from './properties.js';
import type { NiceCounterexample, NiceResult } from './result.js';
import { countSituations } from './situations.js';
import type { Trial } from './trial.js';
import type { Bench } from './watched-board.js';

export interface NiceOptions {
  readonly seed: number;
  /** Random trials of each kind. The built ones come on top. */
  readonly runs: number;
  /** In place of ours. */
  readonly sources?: NiceSources;
}

interface Search {
  readonly runs: number;
  readonly counterexample?: NiceCounterexample;
}

/** Enough to reach every transition, situation and branch. */
export const SHORT_CHECK: NiceOptions = { seed: 1, runs: 20 };

/** Shrinking is bounded by trials, not by time, so that a seed gives the same counterexample anywhere. */
const MOST_SHRINK_TRIALS = 400;
const MOST_STORY_LINES = 60;

/** Throws an `InputError` if the sources do not build. */
export function checkNice({ seed, runs, sources = niceSources() }: NiceOptions): NiceResult {
  const began = performance.now();
  const bench = benchFor(sources);
  const totals = { sends: 0, frames: 0, sometimes: {} };
  const tally = (history: History): void => {
    totals.sends += history.sends.length;
    totals.frames += history.frames.length;
    countSituations(history, totals.sometimes);
  };
  const alone = search('machine', onMachines(new Stations()), { seed, runs });
  const boards = alone.counterexample ? { runs: 0 } : search('boards', onBoards(bench), { seed, runs }, tally);
  const counterexample = alone.counterexample ?? boards.counterexample;
  return {
    formatVersion: 1,
    ok: counterexample === undefined,
    seed,
    seconds: (performance.now() - began) / 1000,
    runs: boards.runs,
    machineRuns: alone.runs,
    ...totals,
    properties: PROPERTY_NAMES,
    chart: bench.stations.chart,
    coverage: bench.stations.coverage,
    listing: listingOf(bench, sources),
    ...(counterexample && { counterexample }),
  };
}

export function benchFor(sources: NiceSources): Bench {
  return { image: buildFirmware(sources), stations: new Stations(), coverage: new Coverage() };
}

export function onBoards(bench: Bench): OpenNetwork {
  return (history: History): BoardNetwork => new BoardNetwork(bench, history);
}

export function onMachines(stations: Stations): OpenNetwork {
  return (history: History, { schedule }: Trial): MachineNetwork => new MachineNetwork(stations, history, schedule);
}

function search(
  subject: NiceCounterexample['subject'],
  open: OpenNetwork,
  { seed, runs }: NiceOptions,
  tally?: (history: History) => void,
): Search {
  let played = 0;
  let shrinkTrials = 0;
  let failed: History | undefined;
  const holds = (trial: Trial): boolean => {
    if (failed && shrinkTrials++ >= MOST_SHRINK_TRIALS) return true;
    const history = play(trial, open);
    if (!failed) {
      played += 1;
      tally?.(history);
    }
    if (violationsIn(history).length === 0) return true;
    failed = history;
    return false;
  };
  const { errorInstance } = fc.check(fc.property(trials, holds), { seed, numRuns: runs });
  // fast-check takes a crash of the harness for a counterexample.
  if (errorInstance && !failed) throw errorInstance;
  // Last, as they do not shrink.
  for (const trial of BUILT_TRIALS) if (!failed) holds(trial);
  return { runs: played, counterexample: failed && counterexampleOf(subject, failed) };
}

/** How often each line of NICE's sources ran. */
function listingOf({ image, coverage }: Bench, sources: NiceSources): NucleusCoverage {
  const instructions = image.description.lines
    .filter(({ kind, source }) => kind === 'code' && source.file.startsWith(NICE_FOLDER))
    .map(({ address, source }) => ({
      file: basename(source.file),
      line: source.line,
      runs: coverage.executed[address],
      taken: isConditional(image.memory[address]) ? coverage.taken[address] : null,
    }));
  return { sources: Object.fromEntries(instructions.map(({ file }) => [file, sources[file]])), instructions };
}

function counterexampleOf(subject: NiceCounterexample['subject'], history: History): NiceCounterexample {
  const story = history.story();
  const omitted = story.length - MOST_STORY_LINES;
  const shown = omitted > 0 ? [...story.slice(0, MOST_STORY_LINES), `... and ${omitted} more`] : story;
  return { subject, violations: violationsIn(history), story: shown };
}
