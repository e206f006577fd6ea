// Closes two gaps in XState's types. It lets a chart handle an event that its machine does not have: `ChartOf` refuses
// that. And it shows a named guard or action every event of its machine, though the chart uses it on only a few: the
// functions here read a field that only some events have, and throw if this event is not among them.

/** A chart that handles no events but these. */
export type ChartOf<Event extends { type: string }, Input> = StateOf<Event['type']> & {
  context: (args: { input: Input }) => object;
};

interface StateOf<Type extends string> {
  on?: Partial<Record<Type, unknown>>;
  states?: Record<string, StateOf<Type>>;
  [other: string]: unknown;
}

type KeyIn<Union> = Union extends unknown ? keyof Union : never;
type ValueIn<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never;
type CallIn<Event> = ValueIn<Event, 'call'>;

export function field<Event extends { type: string }, Key extends KeyIn<Event>>(
  event: Event,
  key: Key,
): ValueIn<Event, Key> {
  return (event[key as keyof Event] ?? missing(event, key)) as ValueIn<Event, Key>;
}

/** An argument of the call that the event carries. */
export function argument<Event extends { type: string }, Key extends KeyIn<CallIn<Event>>>(
  event: Event,
  key: Key,
): ValueIn<CallIn<Event>, Key> {
  const { call } = event as { call?: Record<Key, ValueIn<CallIn<Event>, Key>> };
  return call?.[key] ?? missing(event, key);
}

/** The event, which must be of the given type. */
export function only<Event extends { type: string }, Type extends Event['type']>(
  event: Event,
  type: Type,
): Extract<Event, { type: Type }> {
  if (event.type !== type) throw new Error(`The model took the event '${event.type}' for '${type}'.`);
  return event as Extract<Event, { type: Type }>;
}

function missing({ type }: { type: string }, key: PropertyKey): never {
  throw new Error(`The model read '${String(key)}' of the event '${type}', which has none.`);
}
