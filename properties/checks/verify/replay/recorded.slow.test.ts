// Traces that were recorded from real kernels, each with the verdict of another checker. They are not ours to ship, so
// TERMES_TEST_TRACES names the file: gzipped lines of {kernel, rules, system, steps, trace, verdict}.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { createModelKernel } from '../../../../model/kernel.js';
import { parseScenario } from '../../../harness/formats/index.js';
import { replay } from './replay.js';

const file = process.env.TERMES_TEST_TRACES;

it.skipIf(!file)('gives every recorded trace its verdict', () => {
  const lines = gunzipSync(readFileSync(file as string))
    .toString()
    .trim()
    .split('\n');
  const records = lines.map((line) => JSON.parse(line));
  const model = createModelKernel();
  const wrong = records.flatMap(({ kernel, rules, system, steps, trace, verdict }, index) => {
    const { failure } = replay(parseScenario({ system: { ...system, rules }, steps, trace }), [model]).result;
    const found = failure === undefined ? 'holds' : failure.kind === 'observation' ? 'fault' : failure.message;
    return found === verdict ? [] : [`line ${index + 1} (${kernel}): ${found}`];
  });
  expect(wrong).toEqual([]);
  expect(new Set(records.map(({ verdict }) => verdict))).toEqual(new Set(['holds', 'fault']));
});
