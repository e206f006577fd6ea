// A failure in one sentence: what should have happened to which task, and what the kernel did.

import {
  describeWait,
  isTaskCall,
  type KernelState,
  labelledStep,
  type Observation,
  type Result,
  type Return,
  type Scenario,
  type Step,
  type StepFields,
  type TaskState,
} from '../../../model/vocabulary/index.js';
import type { Failure } from '../lockstep/result.js';
import { evidenceOf, isDifference } from './evidence.js';

/** A run of the unchanged model up to the failure. Index 0 of `states` is after boot. */
interface Story {
  readonly steps: readonly Step[];
  readonly states: readonly KernelState[];
  readonly kernel: string;
  /** The state of a changed model that does as the kernel did, if that can be trusted to be the kernel's. */
  readonly inferred?: KernelState;
}

const NAMES: Readonly<Record<string, string>> = {
  model: 'the model',
  reference: 'the reference kernel',
  nucleus: 'the nucleus',
  expected: 'the expected trace',
  'the kept trace': 'the kept trace',
};

export function sentenceOf(scenario: Scenario, failure: Failure, inferred?: KernelState): string {
  const { kind, message, difference, blamed, seen, allowed = [] } = failure;
  const kernel = NAMES[blamed[0]] ?? 'your kernel';
  if (kind === 'crash' || kind === 'hang' || kind === 'protocol') {
    const last = scenario.steps.at(-1);
    return `On a scenario ${last ? `that ends with ${labelledStep(last)}` : 'with no steps'}, ${message}.`;
  }
  const { sights, scenario: cut } = evidenceOf(scenario, failure, true);
  const story: Story = { steps: cut.steps, states: sights.map(({ state }) => state as KernelState), kernel, inferred };
  const number = cut.steps.length;
  if (seen && isDifference(failure))
    return `${contrast(story, sights[number].observation as Observation, seen, allowed)}.`;
  const when = capitalised(occasion(story, number));
  if (difference === undefined) return `${when}, ${message.replace(`${blamed[0]}: the `, 'the ')}.`;
  const [right, wrong] = [false, true].map(
    (is) => difference.values.find((each) => blamed.includes(each.kernel) === is)?.value,
  );
  return `${when}, ${fieldWords(difference.path)} should have been ${right}, but ${kernel} had ${wrong}.`;
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

function fieldWords(path: string): string {
  const [list, name, ...field] = path.split('.');
  if (field.length > 0)
    return `the ${field.join(' ').replace(/^(suspended|connected|filled|held)$/, "field '$1'")} of ${name}`;
  const words = { running: 'the running task', ready: 'the ready chains', timers: 'the timed tasks, in order,' };
  return words[list as keyof typeof words] ?? `the ${list}`;
}

/** Such as `when t1 called SF$SEND(s1, units 1)` or `at the tick of step 3`. */
function occasion({ steps, states }: Story, number: number): string {
  if (number === 0) return 'at boot';
  const step = steps[number - 1];
  if (step.op === 'tick') return `${(step.times ?? 1) > 1 ? 'in the ticks' : 'at the tick'} of step ${number}`;
  const caller = states[number - 1].running;
  return isTaskCall(step) && caller ? `when ${caller} called ${labelledStep(step)}` : `at ${labelledStep(step)}`;
}

function taskIn(state: KernelState | undefined, task: string | null): TaskState | undefined {
  return state?.tasks.find(({ name }: TaskState) => name === task);
}

/** The number of the task's latest call, or 0. */
function lastCall({ steps, states }: Story, task: string): number {
  return steps.findLastIndex((step: Step, index: number) => isTaskCall(step) && states[index].running === task) + 1;
}

function callOf(story: Story, task: string): string {
  const number = lastCall(story, task);
  return number === 0 ? task : `${task}'s ${labelledStep(story.steps[number - 1])}`;
}

function resultWords({ status, value }: Result): string {
  return value === undefined ? status : status === 'ok' ? `${value}` : `${status} and ${value}`;
}

function contrast(story: Story, right: Observation, seen: Observation, allowed: readonly Observation[]): string {
  const { steps, states, kernel } = story;
  const number = steps.length;
  const when = occasion(story, number);
  const [step, after] = [steps[number - 1], states[number]];
  if (right.sign !== seen.sign)
    return `${labelledStep(step)} should have given ${right.sign ?? 'no sign'}, but ${kernel} gave ${seen.sign ?? 'none'}`;
  const returnOf = ({ returns }: Observation, name: string): Return | undefined =>
    returns.find(({ task }: Return) => task === name);
  for (const one of right.returns) {
    const other = returnOf(seen, one.task);
    if (other && resultWords(other) !== resultWords(one))
      return `${callOf(story, one.task)} should have given ${resultWords(one)}, but ${kernel} gave ${resultWords(other)}`;
  }
  for (const one of seen.returns.filter(({ task }: Return) => !returnOf(right, task))) {
    const { wait, suspended } = taskIn(after, one.task) ?? {};
    const gave = resultWords(one);
    if (wait && lastCall(story, one.task) === number)
      return `${callOf(story, one.task)} should have ${wait.kind === 'sleep' ? 'slept' : 'waited'}, but ${kernel} gave ${gave} at once`;
    if (wait)
      return `${callOf(story, one.task)} should still have been waiting ${when}, but ${kernel} ended it with ${gave}`;
    if (suspended) return `${one.task} should have stayed suspended ${when}, but ${kernel} ran it`;
  }
  const missing = right.returns.find(({ task }: Return) => !returnOf(seen, task));
  const ran = seen.running === null ? 'left the CPU idle' : `ran ${seen.running}`;
  const stillWaits = missing && taskIn(story.inferred, missing.task)?.wait;
  if (missing && lastCall(story, missing.task) === number) {
    const did =
      seen.running === missing.task ? 'gave no answer' : stillWaits ? 'made it wait' : `gave no answer and ${ran}`;
    return `${callOf(story, missing.task)} should have given ${resultWords(missing)} at once, but ${kernel} ${did}`;
  }
  if (missing && (stillWaits || seen.running === null))
    return `${endOfWait(story, missing)}, but ${kernel} ${stillWaits ? 'left it waiting' : ran}`;
  if (right.running !== seen.running) {
    const { wait, suspended } = taskIn(after, seen.running) ?? {};
    const which = suspended ? ', which is suspended' : wait ? `, which ${describeWait(wait)}` : '';
    const runners = [...new Set([right, ...allowed].map(({ running }: Observation) => running ?? 'nobody'))];
    const keeps = runners.length === 1 && right.running !== null && right.running === states[number - 1].running;
    const should = `${runners.filter((name: string) => name !== seen.running).join(' or ')} should have ${keeps ? 'kept' : 'had'} the CPU`;
    return `${should.replace(/^nobody/, 'No task')} ${when}, but ${kernel} ${ran}${which}`;
  }
  if (right.line !== seen.line) {
    const { exchange } = step as StepFields;
    const level = after.exchanges.find(({ name }) => name === exchange)?.line;
    const should = level
      ? `The line of ${exchange} should have ${right.line ? 'become' : 'stayed'} ${level}`
      : 'No line should have changed';
    return `${should} ${when}, but ${kernel} ${seen.line ? `made it ${seen.line}` : 'left it as it was'}`;
  }
  if (missing)
    return `${callOf(story, missing.task)} should have returned ${resultWords(missing)} ${when}, but in ${kernel} it did not`;
  const list = ({ returns }: Observation): string =>
    returns.map((one: Return) => `${resultWords(one)} to ${one.task}`).join(', then ') || 'nothing';
  return `${capitalised(when)}, ${kernel} should have returned ${list(right)}, but it returned ${list(seen)}`;
}

/** What ended the task's wait in the model, and when. */
function endOfWait(story: Story, one: Return): string {
  const { task, status, value } = one;
  const { steps, states } = story;
  const before = states.findLastIndex((state: KernelState) => taskIn(state, task)?.wait);
  const wait = before >= lastCall(story, task) ? taskIn(states[before], task)?.wait : undefined;
  if (!wait || before === steps.length)
    return `${callOf(story, task)} should have returned ${resultWords(one)} ${occasion(story, steps.length)}`;
  const { kind, object, units } = wait;
  const leaver = states[before].tasks.find(
    ({ name, wait: other }: TaskState) =>
      name !== task && other?.object === object && other.deadline !== null && !taskIn(states[before + 1], name)?.wait,
  );
  const served = status === 'ok' && kind === 'semaphore' && steps[before].op === 'tick' && leaver;
  const when = served ? `when ${leaver.name} timed out` : occasion(story, before + 1);
  const given = {
    sleep: 'woken',
    semaphore: `been given its ${units === 1 ? 'unit' : `${units} units`} of ${object}`,
    mailbox: `been given ${value} from ${object}`,
    connection: `been connected to ${object}`,
    position: `been given a position of ${object}`,
  };
  const what =
    status === 'ok' ? given[kind] : status === 'timeout' ? `timed out on ${object}` : `been released from ${object}`;
  return `${task} should have ${what} ${when}`;
}
