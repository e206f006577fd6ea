// The statuses that each call can give. They are the denominators of the call-by-status matrix.

import { CALL_NAMES, type CallName, type Status } from './index.js';

type Counts = Record<CallName, Partial<Record<Status, number>>>;

/** Every call can give `ok`. */
const OTHER_STATUSES: readonly (readonly [RegExp, readonly Status[]])[] = [
  [/[AR]W$/, ['timeout']],
  [/NW$/, ['unavailable']],
  [/^SF\$RC[IAR]W/, ['reset']],
  [/SPRI|^SF\$(RC|SEND)/, ['range']],
  [/SUSP|RESM|^MB\$SEND|^IT\$(CN|DCON|ACKN)/, ['state']],
  [/^SF\$SEND|SIGN/, ['overflow']],
  [/^IT\$(DCON|DISA|ENAB|TS|ACKN)/, ['denied']],
];

export function zeroStatusCounts(): Counts {
  const counts = {} as Counts;
  for (const call of CALL_NAMES) {
    counts[call] = { ok: 0 };
    for (const [calls, statuses] of OTHER_STATUSES) {
      if (calls.test(call)) for (const status of statuses) counts[call][status] = 0;
    }
  }
  return counts;
}
