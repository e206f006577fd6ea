import { sameNames } from '../../model/vocabulary/equality.js';
import type { KernelState, MailboxState } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import { Marks, type Positions } from './positions.js';
import { endOfWait, type Transition } from './transition.js';

const CONSERVED = 'segments are conserved';

const queued: Marks = new Marks();

export function checkMailboxes({ mailboxes }: KernelState, segmentPositions: Positions): Verdict {
  queued.clear(segmentPositions.size);
  for (const { name, segments, waiters } of mailboxes) {
    if (segments.length > 0 && waiters.length > 0) {
      return violated("one of a mailbox's queues is empty", `${waiters[0]} waits on ${name} beside ${segments[0]}`);
    }
    for (const segment of segments) {
      const index = segmentPositions.get(segment);
      if (index === undefined || !queued.add(index)) return violated(CONSERVED, `${name} has a second ${segment}`);
    }
  }
  return undefined;
}

/** What a mailbox held and was sent equals, in order, what it gave out and still holds. */
export function checkMailboxesStep(transition: Transition, taskPositions: Positions): Verdict {
  const { before, step, after, answer } = transition;
  for (let index = 0; index < after.mailboxes.length; index++) {
    const was = before.mailboxes[index];
    const now = after.mailboxes[index];
    const called = answer?.status === 'ok' && step.mailbox === now.name;
    let cameIn = was.segments;
    let wentOut = withHandedOver(transition, taskPositions, was, now.segments);
    if (called && step.segment !== undefined) cameIn = [...cameIn, step.segment];
    else if (called) wentOut = [String(answer.value), ...wentOut];
    if (!sameNames(cameIn, wentOut)) {
      return violated(CONSERVED, `${now.name} held or got [${cameIn}] but gave or holds [${wentOut}]`);
    }
  }
  return undefined;
}

function withHandedOver(
  transition: Transition,
  taskPositions: Positions,
  { waiters }: MailboxState,
  segments: readonly string[],
): readonly string[] {
  let all = segments;
  for (const name of waiters) {
    const result = endOfWait(transition, taskPositions.get(name) ?? 0);
    if (result?.status === 'ok') all = [String(result.value), ...all];
  }
  return all;
}
