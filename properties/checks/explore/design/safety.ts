// The faults of a design that show in one state or in one move.

import { CALLS, type FindingKind, isStatement } from '../../../../model/vocabulary/index.js';
import { STATES_PER_LOOK } from '../components.js';
import type { Graph } from '../graph.js';
import type { Checked, Witness } from '../property.js';
import type { Move } from '../space.js';
import type { DesignSpace } from './design-space.js';
import { compile } from './formulas.js';
import { forwards, isIn, type Place } from './programs.js';

/** Each test gives the fault in words, if there is one. */
export interface Safeguard {
  readonly kind: FindingKind;
  readonly name: string;
  readonly atStake: boolean;
  readonly inState?: (vector: Int32Array) => string | undefined;
  readonly inMove?: (move: Move) => string | undefined;
}

type Sections = Pick<Place, 'inside' | 'reading'>;

export function safeguardsOf(space: DesignSpace): Safeguard[] {
  const { programs } = space;
  const { places, design } = programs;
  const actors = [...programs.actors.values()];
  const has = (op: string): boolean => places.some(({ action }) => action.op === op);
  const ended = ({ completions: [first] }: Move, op: string, ending: string): Place | undefined =>
    first?.ending === ending && places[first.place].action.op === op ? places[first.place] : undefined;
  const always: Safeguard[] = [
    {
      kind: 'overflow',
      name: 'no buffer overflows',
      atStake: has('IT$ENAB'),
      inMove: ({ overflows, step }) =>
        overflows ? `${Object(step).exchange} is full, and a signal is lost` : undefined,
    },
    exclusion(space, places),
    {
      kind: 'no-segment',
      name: 'a task passes on only what it has received',
      atStake: places.some(forwards),
      inState: (vector) => {
        const actor = actors.find((each) => programs.lacksSegment(each, vector));
        return actor && `${actor.name} is to send the segment it received, but has had none`;
      },
    },
  ];
  const ifUsed: Safeguard[] = [
    {
      kind: 'assertion',
      name: 'every assertion is true',
      atStake: has('assert'),
      inMove: (move) => {
        const place = ended(move, 'assert', 'false');
        return place && `${place.actor.name} asserts that ${Object(place.action).formula.text}, which is false`;
      },
    },
    {
      kind: 'range',
      name: 'every variable stays in its range',
      atStake: has('set'),
      inMove: (move) => {
        const place = ended(move, 'set', 'range');
        const max = place && design.variables[Object(place.action).variable].max;
        return place && `${place.actor.name} is to ${programs.describe(place)}, which is not from 0 to ${max}`;
      },
    },
    ...design.invariants.map(({ text, expression }): Safeguard => {
      const evaluate = compile(expression, space);
      const inState = (vector: Int32Array): string | undefined =>
        evaluate(vector) === 0 ? `the invariant ${text} is false` : undefined;
      return { kind: 'invariant', name: `always ${text}`, atStake: true, inState };
    }),
  ];
  return [...always, ...ifUsed.filter(({ atStake }) => atStake)];
}

/** Finds the fault that is nearest to boot. */
export function checkSafeguard(graph: Graph, space: DesignSpace, safeguard: Safeguard): Checked {
  const { kind, name, atStake, inState, inMove } = safeguard;
  const messages = inMove ? space.moves.map(inMove) : [];
  const vector = new Int32Array(graph.store.width);
  let witness: Witness | undefined;
  const end = inState ? graph.store.size : messages.some(Boolean) ? graph.expanded : 0;
  for (let state = 0; atStake && state < end && witness === undefined; state++) {
    if (state % STATES_PER_LOOK === 0) graph.watchTime();
    const found = (message: string | undefined, move?: number): boolean => {
      if (message !== undefined) witness = { kind, fault: true, message, state, move };
      return message !== undefined;
    };
    graph.store.copy(state, vector);
    if (inState) found(inState(vector));
    else graph.someEdge(state, (move) => found(messages[move], move));
  }
  return { name, atStake, witness };
}

/**
 * A task stays in the sections of a call until it runs again, but in a reduced search it sees the result at once. So this
 * counts it in those sections at the next instruction too. A clash that only this finds needs the full search to decide.
 */
export function lingeringExclusion(space: DesignSpace): Safeguard {
  const sections = space.programs.places.map(({ inside, reading }) => ({ inside: [...inside], reading: [...reading] }));
  for (const { action, actor, on, next, inside, reading } of space.programs.places) {
    if (isStatement(action)) continue;
    if (action.op !== 'TS$SUSP' && CALLS[action.op].waitForm !== 'indefinite') continue;
    for (const index of [next, ...Object.values(on)]) {
      sections[actor.places[index].id].inside.push(...inside);
      sections[actor.places[index].id].reading.push(...reading);
    }
  }
  return exclusion(space, sections);
}

/** `sections` runs parallel to the places. */
function exclusion({ programs }: DesignSpace, sections: readonly Sections[]): Safeguard {
  const { places } = programs;
  const actors = [...programs.actors.values()];
  const owned = (first: number, second: number): string | undefined =>
    sections[first].inside.find((section) => isIn(sections[second], section));
  // By place, once it is reached: the places of other tasks that must not be held at the same time.
  const rivals: (readonly Place[] | undefined)[] = places.map(() => undefined);
  const clash = (vector: Int32Array): string | undefined => {
    for (const owner of actors) {
      const id = vector[owner.counterSlot];
      rivals[id] ??= places.filter((place) => place.actor !== owner && owned(id, place.id) !== undefined);
      for (const { actor, id: other } of rivals[id]) {
        if (vector[actor.counterSlot] !== other) continue;
        const section = owned(id, other) as string;
        if (sections[other].inside.includes(section))
          return `${owner.name} and ${actor.name} are both inside ${section}`;
        return `${owner.name} is inside ${section} while ${actor.name} is reading it`;
      }
    }
    return undefined;
  };
  const atStake = sections.some(({ inside }) => inside.length > 0);
  return { kind: 'exclusion', name: 'one task at a time is inside a section', atStake, inState: clash };
}
