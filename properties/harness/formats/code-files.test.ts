import { relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { CODE_ROOT, codeFiles } from './code-files.js';

const foldersOf = (start) => new Set(codeFiles(start).map((file) => relative(CODE_ROOT, file).split(sep)[0]));

test('follows imports into other folders, and no further', () => {
  expect(foldersOf(['model'])).toEqual(new Set(['model']));
  expect(foldersOf(['properties'])).toEqual(new Set(['properties', 'model', 'impl', 'emulator']));
});

test('a folder that is gone is an error', () => {
  expect(() => codeFiles(['gone'])).toThrow('ENOENT');
});
