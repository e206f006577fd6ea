// XState shows a named guard or action every event of its machine, though the chart uses it on only a few. These read a
// field that only some events have. A field that none has does not compile; one that this event lacks is an error.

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
