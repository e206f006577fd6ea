import { createColors } from 'picocolors';
import { CALL_NAMES } from '../../../model/vocabulary/index.js';
import type { Progress } from '../../../properties/checks/prove/prove.js';
import type { ProveResult, SystemProof, Unreached } from '../../../properties/checks/prove/result.js';
import { formatCounterexample } from '../../text/failure.js';
import { counted, grouped } from '../../text/numbers.js';
import { formatTable, printable } from '../../text/plain.js';

export const NOT_SHOWN: string =
  'It says nothing of larger systems, of other addresses for objects and stacks, or of interrupts inside a call.';

export function formatProgress({ finished, structures, paths }: Progress, systems: number, seconds: number): string {
  const done = `${finished} of ${counted(systems, 'system')} done`;
  return `${Math.floor(seconds)} s, ${done}, ${counted(structures, 'structure')}, ${counted(paths, 'path')}`;
}

export function describeBounds({ bounds }: SystemProof): string {
  const parts = [
    counted(bounds.tasks, 'task'),
    bounds.classes > 1 && counted(bounds.classes, 'class', 'classes'),
    bounds.rows > 1 && counted(bounds.rows, 'row'),
    bounds.timeChains > 1 && counted(bounds.timeChains, 'time chain'),
    bounds.semaphores > 0 && counted(bounds.semaphores, 'semaphore'),
    bounds.mailboxes > 0 && counted(bounds.mailboxes, 'mailbox', 'mailboxes'),
    bounds.segments > 0 && counted(bounds.segments, 'segment'),
    bounds.exchanges > 0 && counted(bounds.exchanges, 'exchange'),
  ];
  return parts.filter(Boolean).join(', ');
}

/** What was shown or found, in a sentence or two. */
export function summaryOf({ systems, proofs, counterexample, unreached, complete }: ProveResult): string {
  if (counterexample)
    return counterexample.explanation?.sentence ?? `For some values, ${counterexample.failure.message}.`;
  if (unreached) return `The proof fails at ${unreached.step}, but no scenario was found that does.`;
  const proven = systems.filter(({ outcome }) => outcome === 'proven');
  const tasks = Math.max(...proven.map(({ bounds }) => bounds.tasks));
  const calls = new Set(proven.flatMap((system) => system.calls)).size;
  const which = `${complete ? '' : `${proven.length} of `}${counted(systems.length, 'system')}`;
  const claim =
    proven.length === 0
      ? 'No system was proven.'
      : `In ${which} of up to ${counted(tasks, 'task')}, with ${calls} of the ${CALL_NAMES.length} calls and the tick, ` +
        'the nucleus does what the model does, for all values and runs of any length.';
  const stopped = systems.filter(({ outcome }) => outcome === 'stopped');
  if (stopped.length === 0) return claim;
  const reasons = [...new Set(stopped.map(({ reason }) => reason))].join(', and because ');
  const names = stopped.map(({ name }) => name).join(', ');
  return `${claim} The proof is not finished for ${names}, because ${reasons}. All ${counted(proofs, 'step')} that it took held.`;
}

export function describeUnreached({ system, state, step, message }: Unreached): string {
  return [
    `In the system ${system}, ${step} fails${state ? ` when ${state}` : ''}: ${message}.`,
    'The invariants allow that state, but no steps from boot were found that lead to the failure. Either the nucleus',
    'keeps something in RAM that the proof takes for unknown, or it needs particular garbage in a register, or only a',
    'very long run, or none, comes to those values. So nothing is proven for this system, and there is nothing to replay.',
  ].join('\n');
}

/** Such as `lock.asm 43, 72-78`, for each file. Only lines that hold an instruction count. */
function missedLines({ instructions }: ProveResult): string[][] {
  const files = [...new Set(instructions.missed.map(({ file }) => file))];
  return files.map((name): string[] => {
    const lines = [...new Set(instructions.missed.filter(({ file }) => file === name).map(({ line }) => line))];
    const firsts = lines.filter((line) => !lines.includes(line - 1));
    const lasts = lines.filter((line) => !lines.includes(line + 1));
    return [name, firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join(', ')];
  });
}

export function formatProve(result: ProveResult, color: boolean): string {
  const { red, green, yellow, bold } = createColors(color);
  const { counterexample, unreached, complete, systems, instructions, proofs, paths, seconds } = result;
  const took = `${grouped(seconds)} s`;
  if (counterexample) {
    const blamed = printable(counterexample.failure.blamed.join(' and '));
    const heading = `${bold(red('FAULT'))} in ${blamed} (found in the system ${systems.at(-1)?.name}, ${took})`;
    return [heading, formatCounterexample(counterexample)].join('\n\n');
  }
  const verdict = unreached ? red('NOT PROVEN') : complete ? green('PASS') : yellow('INCOMPLETE');
  const row = (system: SystemProof): string[] => [
    system.name,
    describeBounds(system),
    ...[system.calls.length, system.structures, system.proofs].map(grouped),
    system.outcome,
  ];
  const ran = `It ran ${grouped(instructions.run)} of the nucleus's ${counted(instructions.total, 'instruction')}`;
  return [
    `${bold(verdict)} ${summaryOf(result)} (${counted(proofs, 'proof')}, ${counted(paths, 'path')}, ${took})`,
    unreached && printable(describeUnreached(unreached)),
    formatTable([['system', 'bounds', 'calls', 'structures', 'proofs', ''], ...systems.map(row)]),
    instructions.missed.length === 0
      ? `${ran}.`
      : `${ran}, all but those on these lines:\n${formatTable(missedLines(result))}`,
    !unreached && NOT_SHOWN,
  ]
    .filter(Boolean)
    .join('\n\n');
}
