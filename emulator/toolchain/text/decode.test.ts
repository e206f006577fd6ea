import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../cli/test-support.js';
import { decodeText } from './decode.js';
import { MAX_FILE_BYTES, readBytes, readSourceFile } from './files.js';

const TEXT = 'one\n; két\n\nthree\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['Latin-1 after a UTF-8 mark', Buffer.concat([Buffer.from('\ufeff'), Buffer.from(TEXT, 'latin1')])],
  ['UTF-16 LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16 LE with no mark', utf16(TEXT)],
  ['UTF-16 BE with no mark', utf16(TEXT).swap16()],
  ['UTF-16 with a one-byte ^Z', Buffer.concat([utf16(TEXT), Buffer.from([0x1a])])],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['CR CR LF', Buffer.from(TEXT.replaceAll('\n', '\r\r\n'))],
  ['^Z and junk', Buffer.concat([Buffer.from(TEXT), Buffer.from([0x1a, 0xe5, 0xff])])],
  ['zero padding', Buffer.concat([Buffer.from(TEXT), Buffer.alloc(100)])],
])('decodes %s', (_, bytes) => {
  const before = Buffer.from(bytes);
  expect(decodeText(bytes)).toBe(TEXT);
  expect(bytes).toEqual(before);
});

test('refuses a folder and an oversized file without reading them', () => {
  const folder = scratchFolder();
  const file = join(folder, 'big');
  expect(readSourceFile(file)).toBeUndefined();
  expect(() => readBytes(file)).toThrow('no such file');
  expect(() => readSourceFile(folder)).toThrow('is not a regular file');
  writeFileSync(file, '');
  truncateSync(file, MAX_FILE_BYTES + 1);
  expect(() => readSourceFile(file)).toThrow('larger than the limit of 8 MB');
});
