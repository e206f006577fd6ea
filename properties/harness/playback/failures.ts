// Plays a failure from its saved result, when the kernel that failed is not at hand. That kernel agreed with the rules
// up to the failing step, and the result says what it did there.

import { createModelKernel } from '../../../model/kernel.js';
import type { Kernel, KernelInstance, Observation, Race, Scenario, Step } from '../../../model/vocabulary/index.js';
import type { Mismatch } from '../linearizability/comparison.js';
import { SerialModel, type SerialOutcome } from '../linearizability/serial-outcomes.js';
import type { Failure } from '../lockstep/result.js';
import { play, playOnModel } from './play.js';
import type { Playback } from './result.js';
import { watchedModel } from './transitions.js';

export interface SavedRun extends Scenario {
  /** In a race this is what the nucleus did, and else what the rules give. */
  readonly trace: readonly Observation[];
  readonly failure?: Failure & { readonly objections?: readonly Mismatch[] };
}

const MOST_HISTORIES: number = 400;

export function playSaved(run: SavedRun): Playback {
  const { system, steps, trace, race, failure } = run;
  if (race) return playRace(run, race);
  if (!failure || failure.step === 0 || failure.blamed.includes('model')) return playOnModel({ system, steps, trace });
  const { step, seen, blamed, kind, message } = failure;
  if (['crash', 'hang', 'protocol'].includes(kind)) return playOnModel({ system, steps, trace });
  const own = { name: blamed[0], trace: [...trace.slice(0, step - 1), ...(seen ? [seen] : [])], fault: message };
  return play({ system, steps: steps.slice(0, step), trace }, [watchedModel(), { ...own, failsAtOnce: true }]);
}

/** The model takes the step and its interrupts one at a time, in the order that keeps it with the nucleus longest. */
function playRace(run: SavedRun, race: Race): Playback {
  const { system, trace, failure } = run;
  const steps = run.steps.slice(0, failure?.step);
  const history = nearestHistory({ ...run, steps }, race);
  const orders = history.map(({ order }: SerialOutcome) => order.map(({ step }) => step));
  const agreed = failure ? failure.step - 1 : steps.length;
  const model: Kernel = {
    name: 'model',
    boot(): KernelInstance {
      const instance = watchedModel().boot(system);
      let done = 0;
      const step = (): Observation => {
        const seen = orders[done++].map((each: Step) => instance.step(each));
        // A task may see its result some steps later than the model hands it over, which is no difference.
        if (done <= agreed && trace[done - 1]) return trace[done - 1];
        return { ...seen.at(-1), running: instance.state().running, returns: seen.flatMap(({ returns }) => returns) };
      };
      return { step, state: () => instance.state() };
    },
  };
  const strays = trace[agreed] !== undefined && trace[agreed].running !== history[agreed]?.running;
  const [objection] = failure?.objections ?? [];
  const fault = objection ? `${objection.path} is ${objection.nucleus}, and no serial order fits` : failure?.message;
  const nucleus = { name: 'nucleus', trace: trace.slice(0, agreed + Number(strays)), fault };
  return { ...play({ system, steps }, [model, { ...nucleus, failsAtOnce: true }]), serialOrder: orders[race.step - 1] };
}

/** The outcome of each step. */
function nearestHistory({ system, steps, trace }: SavedRun, race: Race): SerialOutcome[] {
  const model = new SerialModel(createModelKernel().boot(system));
  const interrupts = race.injections.map(({ interrupt }) => interrupt);
  let histories: SerialOutcome[][] = [[model.booted()]];
  for (const [index, step] of steps.entries()) {
    const longer = histories.flatMap((history: SerialOutcome[]) =>
      model
        .after(withoutSeen(history[index], trace[index - 1]), step, index + 1 === race.step ? interrupts : [])
        .map((outcome: SerialOutcome) => [...history, outcome]),
    );
    const fitting = longer.filter((history: SerialOutcome[]) => fits(history[index + 1], trace[index]));
    histories = (fitting.length > 0 ? fitting : longer).slice(0, MOST_HISTORIES);
  }
  return histories[0].slice(1);
}

function withoutSeen(outcome: SerialOutcome, seen: Observation | undefined): SerialOutcome {
  return { ...outcome, owed: outcome.owed.filter((due) => !seen?.returns.some(({ task }) => task === due.task)) };
}

function fits({ running, owed }: SerialOutcome, seen: Observation | undefined): boolean {
  return (
    running === seen?.running &&
    seen.returns.every(({ task, status }) => owed.some((due) => due.task === task && due.status === status))
  );
}
