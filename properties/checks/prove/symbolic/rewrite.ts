// Rewrites JavaScript so that it runs on symbolic numbers as it does on plain ones. Each operator becomes a call of a
// function in operators.ts, and so does every other place where a number is tested or selects something:
//
//   if (count + units > MAX) ready[priority] = 0;
//   if ($truth($op17($op0(count, units), MAX))) $store(ready, priority, 0);

import { type AnyNode, type AssignmentExpression, type CallExpression, type MemberExpression, parse } from 'acorn';
import { BINARY, HELPERS } from './operators.js';
import { Unsupported } from './stops.js';

const OPERATORS: readonly string[] = Object.keys(BINARY);

/** What rewritten code needs in its scope. */
export const SCOPE: Readonly<Record<string, unknown>> = Object.fromEntries([
  ...OPERATORS.map((operator, index) => [`$op${index}`, BINARY[operator]]),
  ...Object.entries(HELPERS).map(([name, helper]) => [`$${name}`, helper]),
]);

const UNARY: Readonly<Record<string, string>> = { '!': '!$truth', '-': '$negate', '~': '$invert', typeof: '$typeOf' };
const COLLECTIONS: ReadonlyMap<string, string> = new Map(Object.entries({ Set: '$members', Map: '$entries' }));
const SEARCHES: readonly string[] = ['includes', 'indexOf', 'lastIndexOf'];

/** Built-in methods that would take a symbolic number for just an object, and what their first argument goes through. */
const FIRST_ARGUMENT: ReadonlyMap<string, string> = new Map(
  Object.entries({
    $concrete: [...SEARCHES, 'get', 'has', 'set', 'add', 'delete', 'isInteger', 'isSafeInteger', 'isFinite'],
    $predicate: ['some', 'every', 'filter', 'find', 'findIndex', 'findLast', 'findLastIndex'],
    $comparator: ['sort', 'toSorted'],
  }).flatMap(([helper, methods]) => methods.map((method): [string, string] => [method, helper])),
);

/** `source` is the body of a function. `tables` names the constant tables of bytes, in which an index may be symbolic. */
export function rewrite(source: string, tables: readonly string[] = []): string {
  const program = parse(source, { ecmaVersion: 'latest', allowReturnOutsideFunction: true });
  return new Rewriter(source, tables).text(program);
}

function childrenOf(node: AnyNode): AnyNode[] {
  const parts = Object.values(node).flat();
  // The key of `{ a }` or `{ a = 1 }` lies within its value, which stands for both.
  const own = node.type === 'Property' && node.shorthand ? [node.value] : parts;
  return own.filter((part) => typeof part?.type === 'string').sort((a, b) => a.start - b.start);
}

function hasEffect(node: AnyNode): boolean {
  return /^(Call|New|Assignment|Update|Yield|Await)Expression$/.test(node.type) || childrenOf(node).some(hasEffect);
}

class Rewriter {
  constructor(
    private readonly source: string,
    private readonly tables: readonly string[],
  ) {}

  text(node: AnyNode): string {
    switch (node.type) {
      case 'BinaryExpression':
        if (!OPERATORS.includes(node.operator)) return this.copy(node);
        return this.operation(node.operator, this.operand(node.left), this.operand(node.right));
      case 'LogicalExpression': {
        if (node.operator === '??') return this.copy(node);
        const branches = [this.operand(node.right), '$tested()'];
        if (node.operator === '||') branches.reverse();
        return ` $first($test(${this.operand(node.left)}) ? ${branches.join(' : ')})`;
      }
      case 'UnaryExpression': {
        // `typeof` may name a variable that does not exist.
        if (node.operator === 'typeof' && node.argument.type === 'Identifier') {
          return ` $first(typeof ${node.argument.name} === 'undefined' ? 'undefined' : $typeOf(${node.argument.name}))`;
        }
        const helper = UNARY[node.operator];
        if (helper === undefined || node.argument.type === 'Literal') return this.copy(node);
        return ` ${helper}(${this.operand(node.argument)})`;
      }
      case 'UpdateExpression':
        return this.update(node.argument, (old, assign) => {
          const changed = assign(this.operation(node.operator[0], old, '1'));
          return node.prefix ? changed : `$first(${old}, ${changed})`;
        });
      case 'AssignmentExpression':
        return this.assignment(node);
      case 'IfStatement':
      case 'ConditionalExpression':
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
        return this.copy(node, node.test, '$truth');
      case 'SwitchStatement':
        return this.copy(node, node.discriminant, '$concrete');
      case 'SwitchCase':
        return this.copy(node, node.test?.type === 'Literal' ? null : node.test, '$concrete');
      case 'MemberExpression':
        return this.member(node);
      case 'CallExpression':
        return this.call(node);
      case 'NewExpression': {
        const helper = node.callee.type === 'Identifier' ? COLLECTIONS.get(node.callee.name) : undefined;
        return this.copy(node, helper ? node.arguments[0] : null, helper);
      }
      default:
        return this.copy(node);
    }
  }

  /** The node as written, with its parts rewritten, and one of them passed through a helper. */
  private copy(node: AnyNode, special?: AnyNode | null, helper?: string): string {
    let [text, at] = ['', node.start];
    for (const child of childrenOf(node)) {
      text += this.source.slice(at, child.start);
      text += child === special ? ` ${helper}(${this.operand(child)})` : this.text(child);
      at = child.end;
    }
    return text + this.source.slice(at, node.end);
  }

  private operand(node: AnyNode): string {
    return node.type === 'SequenceExpression' ? `(${this.text(node)})` : this.text(node);
  }

  private operation(operator: string, left: string, right: string): string {
    return ` $op${OPERATORS.indexOf(operator)}(${left}, ${right})`;
  }

  private member(node: MemberExpression): string {
    if (!node.computed) return this.copy(node);
    const isTable = node.object.type === 'Identifier' && this.tables.includes(node.object.name);
    if (isTable) return ` $lookUp(${this.text(node.object)}, ${this.operand(node.property)})`;
    return this.copy(node, node.property, '$concrete');
  }

  private call(node: CallExpression): string {
    const { callee } = node;
    const [first] = node.arguments;
    if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier' || callee.computed) {
      return this.copy(node);
    }
    if (this.source.slice(callee.start, callee.end) === 'Object.is')
      return ` $is${this.copy(node).slice('Object.is'.length)}`;
    const method = callee.property.name;
    if (!FIRST_ARGUMENT.has(method) || first === undefined) return this.copy(node);
    if (first.type === 'SpreadElement') throw new Unsupported(`spreading the arguments of ${method}`);
    const text = this.copy(node, first, FIRST_ARGUMENT.get(method));
    if (!SEARCHES.includes(method)) return text;
    // In a chain such as `a?.b.includes(c)` the list may be missing, and the call must then still be skipped.
    const dot = this.source.slice(callee.start, callee.end).includes('?.') ? '?.' : '.';
    return ` $searched(${this.operand(callee.object)})${dot}${method}${text.slice(this.text(callee).length)}`;
  }

  private assignment(node: AssignmentExpression): string {
    const { left } = node;
    const operator = node.operator.slice(0, -1);
    const isElement = left.type === 'MemberExpression' && left.computed;
    if (!isElement && (operator === '' || operator === '??')) return this.copy(node);
    const right = this.operand(node.right);
    if (isElement && operator === '') {
      return ` $store(${this.operand(left.object)}, ${this.operand(left.property)}, ${right})`;
    }
    return this.update(left, (old, assign) => {
      if (operator === '??') return `$first(${old} ?? ${assign(right)})`;
      if (operator === '&&') return `$first($test(${old}) ? ${assign(right)} : $tested())`;
      if (operator === '||') return `$first($test(${old}) ? $tested() : ${assign(right)})`;
      return assign(this.operation(operator, old, right));
    });
  }

  /** Code that reads a place and writes it. Whatever finds the place must run only once. */
  private update(place: AnyNode, code: (old: string, assign: (value: string) => string) => string): string {
    if (place.type !== 'MemberExpression' || (!place.computed && !hasEffect(place))) {
      const name = this.text(place);
      return ` ${code(name, (value) => `$first(${name} = ${value})`)}`;
    }
    const object = this.operand(place.object);
    const key = place.computed ? this.operand(place.property) : `'${this.text(place.property)}'`;
    const element = (of: string, at: string): string =>
      code(`(${of})[$concrete(${at})]`, (value) => `$store(${of}, ${at}, ${value})`);
    if (!hasEffect(place)) return ` ${element(object, key)}`;
    return ` $first((($object, $key) => ${element('$object', '$key')})(${object}, ${key}))`;
  }
}
