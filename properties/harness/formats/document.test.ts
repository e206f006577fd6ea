import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../cli/test-support.js';
import { withWarnings } from '../../../emulator/toolchain/text/warnings.js';
import { readSystem } from './index.js';

function read(content: string | Buffer) {
  const file = join(scratchFolder(), 'a');
  writeFileSync(file, content);
  const { result, warnings } = withWarnings(() => readSystem(file));
  return { names: result.system.tasks.map(({ name }) => name), warnings };
}

test.each([
  '// exported\n{\n  "tasks": [{ "name": "a//b" }]\n}',
  '/* one\n two */ { "tasks": [{ "name": "a//b" /* " */ },], // last\n}',
  '{ tasks: [{ name: a//b }] }',
])('reads %j', (text) => expect(read(text)).toEqual({ names: ['a//b'], warnings: [] }));

test.each([
  ['{\n"clock": 1\n\n"tasks": []\n}', 2, 'a comma should come before \'"tasks"\' on line 4'],
  ['{\n"tasks": [{"name": "a}],\n"clock": 1,\n"table": [0]\n}', 2, 'a string is not closed'],
  ['{\n"tasks": [{"name": "a"}]\n\n\n', 2, 'a } should come before the end of the file'],
  ['{\n"tasks": [\n{"name": "a",\n{"name": "b"}\n]\n}', 4, 'a key should come before'],
  ['// c\n{\n"clock": 1,,\n"tasks": []}', 3, 'should come before'],
  ['// c\n{\n"clock": 1,\n"clock": 2}', 4, 'given twice'],
  ['/* c\n*/\n{\n"tasks": [\n{"nam": "a"}]}', 5, 'unknown key'],
])('puts the fault of %j on its line', (text, line, reason) => {
  expect(() => read(text)).toThrow(`a:${line}: `);
  expect(() => read(text)).toThrow(reason);
});

test('says when the encoding was guessed', () => {
  const text = 'clock: 1\ntasks: [{ name: vevõ }]';
  expect(read(text).warnings).toEqual([]);
  expect(read(Buffer.from(text, 'latin1')).warnings).toMatchObject([
    { line: 2, reason: expect.stringMatching(/guessed.*'vevõ'/) },
  ]);
});
