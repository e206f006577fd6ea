import { expect, it } from 'vitest';
import { serialOrders } from './orders.js';

/** `t` is a tick, and any other letter a signal on the exchange of that name. */
const events = (letters: string) =>
  [...letters].map((exchange, id) => ({
    id,
    step: exchange === 't' ? ({ op: 'tick' } as const) : ({ op: 'IT$SIGN', exchange } as const),
  }));
const orders = (letters: string) => [...serialOrders(events(letters))].map((o) => o.map(({ id }) => id).join(''));

it('lists each order once, the given one first, and keeps the order of each source', () => {
  expect(orders('')).toEqual(['']);
  expect(orders('txt')).toEqual(['012', '021', '102']);
  const all = orders('txtyxx');
  expect([all.length, new Set(all).size]).toEqual([60, 60]);
  expect(all.filter((order) => !/0.*2/.test(order) || !/1.*4.*5/.test(order))).toEqual([]);
});

it('gives the first orders of very many events without working out the rest', () => {
  const [, second] = serialOrders(events('txyz'.repeat(5000)));
  expect(second.slice(-3).map(({ id }) => id)).toEqual([19_997, 19_999, 19_998]);
});
