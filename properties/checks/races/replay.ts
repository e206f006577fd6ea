// Replays a scenario with a race. An edit to the nucleus moves its lines, and may move a race and not mend it. So if
// the interrupts do no harm where the scenario has them, they are tried everywhere else in that step too.

import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import {
  type Injection,
  type Race,
  type Scenario,
  type Step,
  signalsOf,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { seededRandom } from '../../harness/generation/random.js';
import { explainRace } from './explain.js';
import { type PlacementFilter, type Played, playRace } from './play.js';
import type { RaceReplay } from './result.js';
import { codeOf, INTERRUPT_LENGTH, type Walk } from './walk.js';

/** A replay may cost this many steps of a small system, which take some seconds. */
const BUDGET: number = 300_000;

export function replayRace(nucleus: NucleusKernel, scenario: Scenario & { readonly race: Race }): RaceReplay {
  const { injections } = scenario.race;
  const share = affordableShare(nucleus, scenario);
  const random = seededRandom(1);
  const anywhere: PlacementFilter = (_: Injection, walk: Walk): boolean =>
    (injections.length === 1 || walk.open || walk.first) && (share === 1 || random.chance(share));
  const asWritten: PlacementFilter = (injection: Injection, walk: Walk): boolean =>
    injection.before === undefined ? anywhere(injection, walk) : isAt(injection.before, walk);

  const first = injections.some(({ before }: Injection) => before) ? playRace(nucleus, scenario, asWritten) : undefined;
  const verdict = ({ run, injections: tried }: Played): RaceReplay => ({
    formatVersion: 1,
    ok: run.failure === undefined,
    ...run,
    ...explainRace(run),
    asWritten: first === undefined ? null : outcomeOf(first),
    injections: tried,
    complete: share === 1,
  });
  if (first?.run.failure !== undefined) return verdict(first);
  const second = playRace(nucleus, scenario, anywhere);
  const shown = second.run.failure === undefined && first?.run.race !== undefined ? first.run : second.run;
  return verdict({ run: shown, injections: Math.max(second.injections, first?.injections ?? 0) });
}

function outcomeOf({ run }: Played): RaceReplay['asWritten'] {
  if (run.race === undefined) return 'moved';
  return run.failure === undefined ? 'held' : 'failed';
}

function isAt({ file, line, pass = 1, text }: NonNullable<Injection['before']>, walk: Walk): boolean {
  if (walk.instruction.line !== line || walk.instruction.file !== file.toLowerCase()) return false;
  const here = walk.boundary();
  return here.pass === pass && (text === undefined || codeOf(text).toUpperCase() === here.text.toUpperCase());
}

/** The share of the boundaries that each interrupt can be tried at. */
function affordableShare(nucleus: NucleusKernel, scenario: Scenario & { readonly race: Race }): number {
  const { system, steps, race } = scenario;
  let boundaries = 0;
  playRace(nucleus, { ...scenario, steps: steps.slice(0, race.step) }, (): boolean => ++boundaries < 0);
  const count = race.injections.length;
  const ticks = [...steps.slice(race.step), race.injections[0].interrupt].reduce(
    (sum: number, step: Step) => sum + Math.max(1, ticksIn(step) / 4),
    signalsOf(race.injections[0].interrupt).slice(1).length,
  );
  const placements = (BUDGET / (ticks * (1 + system.tasks.length / 8))) * count;
  return Math.min(1, placements ** (1 / count) / (boundaries + INTERRUPT_LENGTH * (count - 1)));
}
