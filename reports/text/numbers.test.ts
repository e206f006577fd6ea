import { expect, test } from 'vitest';
import { grouped } from './numbers.js';
import { listed } from './plain.js';

test('numbers and lists are written as Intl writes them', () => {
  const numbers = [0, 0.04, 0.25, 7, 999, 999.96, 1000, 12_345.678, -1234.25, -123, 100_000, 2 ** 53];
  expect(numbers.map(grouped)).toEqual(
    numbers.map((each) => each.toLocaleString('en-US', { maximumFractionDigits: 1 })),
  );
  const lists = [[], ['a'], ['a', 'b'], ['a', 'b', 'c']];
  expect(lists.map((list) => listed(list))).toEqual(lists.map((list) => new Intl.ListFormat('en-GB').format(list)));
});
