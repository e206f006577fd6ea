import { expect, it } from 'vitest';
import { parseAnswer } from './answer.js';

const parseOne = (observation: unknown) => parseAnswer(JSON.stringify({ trace: [observation] }), 1);

it('normalises key order, unknown keys and null for an absent value', () => {
  const returns = [
    { value: null, status: 'ok', task: 'a', pc: 7 },
    { value: 0, status: 'ok', task: 'b' },
  ];
  expect(JSON.stringify(parseOne({ line: 'on', sign: null, returns, debug: {}, running: 'b' }))).toBe(
    '[{"running":"b","returns":[{"task":"a","status":"ok"},{"task":"b","status":"ok","value":0}],"line":"on"}]',
  );
  expect(parseOne({ returns: null })).toStrictEqual([{ running: null, returns: [] }]);
});

it.each([
  [null, 'an observation must be an object, but is null'],
  [{ running: 0 }, `"running" must be a task's name or null, but is 0`],
  [{ returns: {} }, '"returns" must be a list, but is an object'],
  [{ returns: [[]] }, 'each of "returns" must be an object, but is a list'],
  [{ returns: [{ status: 'ok' }] }, `"task" must be a task's name, but is missing`],
  [{ returns: [{ task: 'a', status: 0 }] }, '"status" must be one of ok, timeout'],
  [{ returns: [{ task: 'a', status: 'ok', value: true }] }, '"value" must be a name or a number'],
  [{ line: 'ON' }, `"line" must be one of off, braked, on, but is 'ON'`],
])('refuses %j', (observation, reason) => {
  expect(parseOne(observation)).toEqual({ kind: 'malformed', reason: expect.stringContaining(reason) });
});

it.each(['null', '[]', '{"trace":{}}', '{"trace":['])('takes %s for garbage', (line) => {
  expect(parseAnswer(line, 0)).toMatchObject({ kind: 'garbage' });
});
