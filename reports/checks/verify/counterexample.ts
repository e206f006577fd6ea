import type { Counterexample } from '../../../properties/harness/lockstep/result.js';
import type { Playback } from '../../../properties/harness/playback/result.js';
import { markup } from '../../page/markup.js';
import { type Section, viewer } from '../../page/page.js';
import { card, facts, replayCommand } from '../../page/parts.js';
import { counted, grouped } from '../../text/numbers.js';
import { headlineOf } from './findings.js';
import { brokenRules } from './rules.js';

export function counterexampleSection(counterexample: Counterexample, playback: Playback): Section {
  const { system, steps, failure, shrunkFrom, replay } = counterexample;
  const { difference, stderr, blamed } = failure;
  const absent = blamed.filter((name) => !playback.kernels.some((kernel) => kernel.name === name));
  const evidence = facts([
    ['Blamed', blamed.join(', ')],
    difference && ['First difference', difference.path || failure.kind],
    ...(difference?.values ?? []).map(({ kernel, value }) => [kernel, markup`<code>${value}</code>`] as const),
  ]);
  return {
    id: 'counterexample',
    title: 'Counterexample',
    lead: `${counted(steps.length, 'step')} and ${counted(system.tasks.length, 'task')}, shrunk from ${grouped(shrunkFrom)} steps. The arrow keys step through it.`,
    body: markup`${card(
      headlineOf(counterexample),
      markup`${brokenRules(counterexample)}${evidence}${replayCommand(replay)}
        ${stderr && markup`<p class="note">The end of its standard error:</p><pre>${stderr}</pre>`}
        ${absent.length > 0 && markup`<p class="note">There is no trace of ${absent.join(' or ')} here, so the steps show only what the rules give.</p>`}`,
      'failure',
    )}
      ${viewer('counterexample-playback', playback, { start: failure.step, faultAt: failure.step, rule: counterexample.rules?.[0] })}`,
  };
}
