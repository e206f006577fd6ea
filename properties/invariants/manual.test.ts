// The manual's lists are written by hand, so these tests keep them in step with the code.

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CALL_NAMES, CALLS } from '../../model/vocabulary/index.js';
import { INVARIANTS } from './index.js';

const page = (name: string) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

it('rules.md lists the invariants', () => {
  const table = page('rules.md').split('| Invariant | Meaning |')[1];
  expect([...table.matchAll(/^\| (.+?) \|/gm)].map(([, name]) => name)).toEqual(INVARIANTS);
});

it('calls.md gives every call with its arguments and statuses', () => {
  const entries = page('calls.md').split('\n### ').slice(1);
  const listed = (entry: string, field: string) => {
    const line = entry.split('\n').find((candidate) => candidate.startsWith(`- **${field}:**`)) ?? '';
    return [...line.matchAll(/`(\w+)` \(/g)].map(([, name]) => name);
  };
  expect(entries.map((entry) => [entry.split('\n')[0], listed(entry, 'Arguments'), listed(entry, 'Statuses')])).toEqual(
    CALL_NAMES.map((call) => [call, CALLS[call].args, CALLS[call].statuses]),
  );
});
