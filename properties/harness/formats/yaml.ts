// YAML, built from the parser's events so that no guess of YAML's gets in the way: a scalar stays the text that was
// written, and the schema alone decides whether `1e3` or `on` is a number or a name.

import {
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  YAMLException,
} from 'js-yaml';
import { InputError, type SourcePosition } from '../../../model/vocabulary/index.js';
import { type Path, quote } from './field-error.js';
import { MAX_ALIASED_VALUES, MAX_NESTING, MAX_YAML_CHARACTERS } from './limits.js';

/** Under these keys, as in a list, the word `null` is a name. */
const NAME_KEYS: ReadonlySet<string> = new Set(['name', 'task', 'semaphore', 'segment', 'mailbox', 'exchange']);
const NULL_WORDS: ReadonlySet<string> = new Set(['null', 'Null', 'NULL', '~']);
const MERGE_KEY: string = '<<';

/** Causes of a syntax error that the parser's own message does not name. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^```/m, 'Remove the lines of backticks around it.'],
  [/(^|\s)\/[/*]/, 'Comments start with #, not with // or /*.'],
  [/[^\P{Z} ]/u, 'Replace the non-breaking or wide spaces with plain ones.'],
  [/^ *\t/m, 'Check the brackets and commas, and indent YAML with spaces, not tabs.'],
  [/(?![\t\n])\p{Cc}/u, 'Save it as text, in UTF-8 or UTF-16.'],
];
const ANY_SLIP: string = 'Check the brackets, quotes, commas and indentation, on this line and the one before.';

export class YamlDocument {
  private readonly events: Event[];
  private readonly anchors: Map<string, { value: unknown; size: number }> = new Map();
  private at: number = 1;
  private aliased: number = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.events = parse(text, file);
  }

  value(): unknown {
    if (this.events.length === 0) return null;
    const value = this.node(undefined);
    const second = this.events.findIndex(
      (event: Event, index: number): boolean => index > this.at && offsetOf(event) >= 0,
    );
    if (second >= 0) this.refuse(second, 'a second YAML document starts here', 'Keep one document in a file.');
    return value;
  }

  /** The line of the value at the path, or of as much of the path as there is. */
  lineOf(path: Path): number {
    let node = 1;
    let shown = node;
    for (const key of path) {
      const child = this.childOf(node, key);
      if (child === undefined) break;
      shown = child;
      node = typeof key === 'number' ? child : child + 1;
    }
    return this.lineAt(shown);
  }

  /** The index of a list's item, or of a map's key. */
  private childOf(node: number, key: PropertyKey): number | undefined {
    const { type } = this.events[node];
    if (type !== (typeof key === 'number' ? EVENT_ID.SEQUENCE : EVENT_ID.MAPPING)) return undefined;
    for (let at = node + 1, index = 0; this.events[at].type !== EVENT_ID.POP; at = this.after(at), index++) {
      const event = this.events[at];
      const isKey = type === EVENT_ID.MAPPING && index % 2 === 0 && event.type === EVENT_ID.SCALAR;
      if ((isKey ? getScalarValue(this.text, event) : index) === key) return at;
    }
    return undefined;
  }

  private after(node: number): number {
    let depth = 0;
    let at = node;
    do {
      const { type } = this.events[at++];
      if (type === EVENT_ID.SEQUENCE || type === EVENT_ID.MAPPING) depth++;
      else if (type === EVENT_ID.POP) depth--;
    } while (depth > 0);
    return at;
  }

  private node(key: string | undefined): unknown {
    const before = this.at + this.aliased;
    const event = this.events[this.at++];
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return null;
    const anchor = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor ?? '');
    const value = event.type === EVENT_ID.SCALAR ? this.scalar(event, key) : this.collection(event);
    if (anchor !== undefined) this.anchors.set(anchor, { value, size: this.at + this.aliased - before });
    return value;
  }

  private scalar(event: ScalarEvent, key: string | undefined): unknown {
    const text = getScalarValue(this.text, event);
    if (event.style !== SCALAR_STYLE.PLAIN) return text;
    if (text === '' || (NULL_WORDS.has(text) && key !== undefined && !NAME_KEYS.has(key))) return null;
    // Only a returned value may be either a name or a number, so only there do quotes matter.
    return key === 'value' && /^\d+$/.test(text) ? Number(text) : text;
  }

  private collection(start: Event): unknown {
    const value = start.type === EVENT_ID.SEQUENCE ? this.list() : this.map();
    this.at++;
    return value;
  }

  private list(): unknown[] {
    const items: unknown[] = [];
    while (this.events[this.at].type !== EVENT_ID.POP) items.push(this.node(undefined));
    return items;
  }

  private map(): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    while (this.events[this.at].type !== EVENT_ID.POP) {
      const at = this.at;
      const key = this.node(undefined);
      if (typeof key !== 'string') this.refuse(at, 'a key must be a word', 'Check the brackets, commas and colons.');
      if (entries.has(key)) this.refuse(at, `the key ${quote(key)} is given twice`, 'Remove one of them.');
      entries.set(key, this.node(key));
    }
    const merged = [entries.get(MERGE_KEY) ?? []].flat();
    if (!entries.has(MERGE_KEY) || !merged.every(isMap)) return Object.fromEntries(entries);
    entries.delete(MERGE_KEY);
    return Object.fromEntries([...merged.reverse().flatMap(Object.entries), ...entries]);
  }

  private alias(name: string): unknown {
    const target = this.anchors.get(name);
    if (!target) this.refuse(this.at - 1, `the alias ${quote(name)} has no anchor before it`, 'Check its spelling.');
    this.aliased += target.size;
    if (this.aliased <= MAX_ALIASED_VALUES) return target.value;
    return this.refuse(
      this.at - 1,
      `aliases stand for more than the limit of ${MAX_ALIASED_VALUES} values`,
      'Use fewer.',
    );
  }

  private lineAt(index: number): number {
    let at = index;
    // An empty value has no position of its own.
    while (at > 0 && offsetOf(this.events[at]) < 0) at--;
    return this.text.slice(0, Math.max(0, offsetOf(this.events[at]))).split('\n').length;
  }

  private refuse(index: number, reason: string, remedy: string): never {
    throw new InputError(reason, remedy, { file: this.file, line: this.lineAt(index) });
  }
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function nestedTooDeep(position: SourcePosition): InputError {
  return new InputError(`is nested deeper than the limit of ${MAX_NESTING}`, 'Check the brackets.', position);
}

function offsetOf(event: Event): number {
  if (event.type === EVENT_ID.SCALAR) return event.valueStart;
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  return 'start' in event ? event.start : -1;
}

function parse(text: string, file: string): Event[] {
  if (text.length > MAX_YAML_CHARACTERS) {
    const reason = `is not valid JSON, and is larger than the limit of ${MAX_YAML_CHARACTERS >> 20} MB for YAML`;
    throw new InputError(reason, 'Save it as JSON, or split it.', { file });
  }
  try {
    return parseEvents(text, { maxDepth: MAX_NESTING });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const position = { file, line: error.mark && error.mark.line + 1 };
    if (error.reason.includes('maxDepth')) throw nestedTooDeep(position);
    const upToError = text.split('\n', position.line).slice(-2).join('\n');
    const remedy = SLIPS.find(([sign]: readonly [RegExp, string]): boolean => sign.test(upToError))?.[1] ?? ANY_SLIP;
    throw new InputError(`is neither JSON nor YAML: ${error.reason.replace(/\p{Cc}/gu, '?')}`, remedy, position);
  }
}
