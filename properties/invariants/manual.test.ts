// The manual's lists are written by hand, so these tests keep them in step with the code.

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CALL_NAMES, CALLS } from '../../model/vocabulary/index.js';
import { LAWS } from '../laws/index.js';
import { ALL_INVARIANTS, INVARIANTS } from './index.js';

const page = (name: string) => readFileSync(new URL(`../../docs/reference/${name}`, import.meta.url), 'utf8');

/** The first column of the table under the heading. */
function firstColumn(heading: string) {
  const [table] = page('rules.md').split(`| ${heading} |`)[1].split('\n\n');
  return [...table.matchAll(/^\| (.+?) \|/gm)].map(([, name]) => name);
}

it('rules.md lists the invariants and the laws', () => {
  const added = ALL_INVARIANTS.map(({ name }) => name).filter((name) => !INVARIANTS.includes(name));
  expect(firstColumn('Invariant')).toEqual(INVARIANTS);
  expect(firstColumn('Added invariant')).toEqual(added);
  expect(firstColumn('Law')).toEqual(LAWS.map(({ name }) => name));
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
