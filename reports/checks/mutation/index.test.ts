import { expect, it } from 'vitest';
import type { MechanicalResult, MutateResult } from '../../../properties/checks/mutation/result.js';
import { markup } from '../../page/markup.js';
import { mutantsSection, mutate } from './index.js';

const mutant = { operator: 'drop', file: 'task.asm' } as const;
const survivors: MechanicalResult[] = [
  { ...mutant, id: 'A+1:drop', line: 1, description: 'drop ORA A', equivalent: 'the flags are set already' },
  { ...mutant, id: 'A+2:drop', line: 2, description: 'drop INX H' },
];
const result: MutateResult = {
  formatVersion: 1,
  ok: false,
  seed: 1,
  seconds: 1,
  selection: 'sample',
  battery: { scenarios: 1, steps: 10, injections: 5 },
  population: 9,
  total: 3,
  killed: 1,
  score: 1 / 3,
  threshold: 0.95,
  survivors,
  mutants: [
    ...survivors,
    { ...mutant, id: 'A+3:drop', line: 3, description: 'drop DI', kill: { by: 'races', message: '' } },
  ],
  unassembled: [],
  named: [],
};

it('shows the score and each survivor, the unexplained first', () => {
  const text = markup`${mutantsSection(result).body}`.text.replace(/(<[^>]*>|\s)+/g, ' ');
  expect(text).toContain('Score 33.3%: 1 of 3 killed Needed 95%');
  expect(text).toContain('survived drop 0 1 0 0 2');
  expect(text).toContain(
    'task.asm:2 drop INX H ▲ not explained task.asm:1 drop ORA A Equivalent: the flags are set already',
  );
});

it('counts a score below the threshold as a fault', () => {
  expect(mutate.verdict(result)).toMatchObject({
    outcome: 'fault',
    detail: expect.stringContaining('Survived: A+2:drop'),
  });
});
