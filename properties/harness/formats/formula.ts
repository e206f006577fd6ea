// Reads a formula such as `readers == 0 or count(lock) < 1`, by recursive descent with one level for each precedence.

import type { Expression, Formula, ObjectArgument, Operator, Query } from '../../../model/vocabulary/index.js';
import { WORD_MAX } from '../../../model/vocabulary/index.js';
import { FieldError, formatPath, type Path, quote, suggest } from './field-error.js';
import { foldName, type Names } from './names.js';

/** What a formula may name. Variables and sections are given folded. */
export interface Scope {
  readonly names: Names;
  readonly variables: readonly string[];
  readonly sections: readonly string[];
}

export const KEYWORDS: readonly string[] = ['and', 'or', 'not', 'true', 'false'];

const COMPARISONS: readonly Operator[] = ['==', '!=', '<', '<=', '>', '>='];
/** From the loosest to the tightest. `not` stands just above the comparisons. */
const LEVELS: readonly (readonly Operator[])[] = [['or'], ['and'], COMPARISONS, ['+', '-'], ['*', '%']];

const QUERIES: Readonly<Record<Query, readonly ObjectArgument[]>> = {
  count: ['semaphore', 'mailbox', 'exchange'],
  waiters: ['semaphore', 'mailbox', 'exchange'],
  waiting: ['task'],
  suspended: ['task'],
  priority: ['task'],
  inside: [],
};

// A query is one token, as the name in its brackets may hold any character.
const TOKEN: RegExp = /(?!(?:and|or|not)\b)[a-z]\w*\s*\([^()]*\)|\w+|[=!<>]=|&&|\|\||\S/gi;
const RESPELLINGS: Readonly<Record<string, string>> = { '=': '==', '&&': 'and', '||': 'or', '!': 'not' };

export function parseFormula(text: string, scope: Scope, path: Path): Formula {
  return { text, expression: new Parser(text, scope, path).whole() };
}

export function variableIndex(name: string, { variables }: Scope, path: Path): number {
  const index = variables.indexOf(foldName(name));
  if (index >= 0) return index;
  throw new FieldError(path, `${formatPath(path)} names the unknown variable ${quote(name)}`, suggest(name, variables));
}

class Parser {
  private readonly tokens: string[];

  constructor(
    text: string,
    private readonly scope: Scope,
    private readonly path: Path,
  ) {
    this.tokens = [...(text.match(TOKEN) ?? [])];
  }

  whole(): Expression {
    const expression = this.level(0);
    if (this.tokens.length > 0) throw this.unexpected('an operator');
    return expression;
  }

  private level(depth: number): Expression {
    if (depth === LEVELS.length) return this.operand();
    const compares = LEVELS[depth] === COMPARISONS;
    if (compares && this.take(['not'])) return { operator: '==', left: this.level(depth), right: { value: 0 } };
    let left = this.level(depth + 1);
    for (let operator = this.take(LEVELS[depth]); operator !== undefined; operator = this.take(LEVELS[depth])) {
      const right = this.level(depth + 1);
      if (operator === '%' && !('value' in right && right.value > 0)) {
        throw this.error('divides by something that could be 0', 'Write a number above 0 after %.');
      }
      if (compares && this.take(COMPARISONS)) throw this.error('chains two comparisons', "Join them with 'and'.");
      left = { operator, left, right };
    }
    return left;
  }

  private operand(): Expression {
    if (this.take(['('])) {
      const inner = this.level(0);
      if (!this.take([')'])) throw this.unexpected("')'");
      return inner;
    }
    const truth = this.take(['true', 'false']);
    if (truth) return { value: Number(truth === 'true') };
    const [token = ''] = this.tokens;
    if (!/^\w/.test(token) || KEYWORDS.includes(token.toLowerCase())) throw this.unexpected('a value');
    this.tokens.shift();
    if (token.endsWith(')')) return this.query(token);
    if (!/^\d/.test(token)) return { variable: variableIndex(token, this.scope, this.path) };
    if (Number(token) <= WORD_MAX) return { value: Number(token) };
    throw this.error(`has the number ${quote(token)}`, `Give a whole number from 0 to ${WORD_MAX}.`);
  }

  private query(token: string): Expression {
    const [word, name] = token.split(/[()]/).map((part: string): string => part.trim());
    const query = word.toLowerCase() as Query;
    if (!Object.hasOwn(QUERIES, query)) {
      throw this.error(`has the unknown query ${quote(word)}`, suggest(word, Object.keys(QUERIES)));
    }
    if (query !== 'inside') return { query, name: this.scope.names.resolve(name, this.path, ...QUERIES[query]) };
    if (this.scope.sections.includes(foldName(name))) return { query, name: foldName(name) };
    throw this.error(`names the unknown section ${quote(name)}`, suggest(name, this.scope.sections));
  }

  private take<Token extends string>(wanted: readonly Token[]): Token | undefined {
    const token = wanted.find((each: Token): boolean => each === this.tokens[0]?.toLowerCase());
    if (token !== undefined) this.tokens.shift();
    return token;
  }

  private unexpected(wanted: string): FieldError {
    const [token] = this.tokens;
    if (token === undefined) return this.error(`ends where it needs ${wanted}`, 'Complete the formula.');
    const remedy = Object.hasOwn(RESPELLINGS, token)
      ? `Write '${RESPELLINGS[token]}'.`
      : `The operators are: not ${LEVELS.flat().join(' ')}.`;
    return this.error(`has ${quote(token)} where it needs ${wanted}`, remedy);
  }

  private error(reason: string, remedy: string): FieldError {
    return new FieldError(this.path, `${formatPath(this.path)} ${reason}`, remedy);
  }
}
