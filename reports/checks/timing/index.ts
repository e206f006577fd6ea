import type { TimingResult } from '../../../properties/checks/timing/result.js';
import { grouped } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport } from '../index.js';
import { timingSection } from './section.js';

export const timing: CheckReport<TimingResult> = { verdict, sections: (result) => [timingSection(result)] };

function verdict({ ok, bounds, codeBytes, tickSwitch, maxInterruptsOff }: TimingResult): Check {
  const common = { command: 'timing', section: 'timing' };
  if (ok) {
    const summary = `${grouped(codeBytes)} bytes; ${grouped(tickSwitch)} T-states for a tick with a switch; interrupts off for at most ${grouped(maxInterruptsOff)}.`;
    return { ...common, outcome: 'held', summary };
  }
  const broken = bounds
    .filter(({ measured, limit }) => measured > limit)
    .map(({ name, unit, measured, limit }) => `${name}: ${grouped(measured)} ${unit}, above ${grouped(limit)}`);
  return { ...common, outcome: 'fault', summary: `${broken.join('; ') || 'A tick or a signal was lost'}.` };
}
