import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import type { Counterexample } from '../../../properties/harness/lockstep/result.js';
import { markup } from '../../page/markup.js';
import { type Section, viewer } from '../../page/page.js';
import { card, replayCommand } from '../../page/parts.js';
import type { PageContext } from '../index.js';
import { furtherSearch, headlineOf } from './findings.js';
import { brokenRules } from './rules.js';

/** What `--keep-going` found after the first counterexample. */
export function furtherFaultsSection(result: VerifyResult, playSaved: PageContext['playSaved']): Section | undefined {
  const [, ...further] = result.counterexamples ?? [];
  if (further.length === 0) return undefined;
  const cards = further.map((each: Counterexample, index: number) => {
    const { failure, replay, rules } = each;
    const played = viewer(`fault-${index + 2}-playback`, playSaved(each), { faultAt: failure.step, rule: rules?.[0] });
    const body = markup`${brokenRules(each)}${replayCommand(replay)}
      <details><summary>Step through it</summary>${played}</details>`;
    return card(headlineOf(each), body, 'failure');
  });
  return { id: 'further-faults', title: 'Further faults', lead: furtherSearch(result), body: markup`${cards}` };
}
