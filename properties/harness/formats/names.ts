// The names of a system: unique across kinds, matched without regard to case, and given back as declared.

import type { ObjectArgument, System } from '../../../model/vocabulary/index.js';
import { KINDS, LISTS, namesOf } from '../../../model/vocabulary/names.js';
import { FieldError, formatPath, type Path, quote, suggest } from './field-error.js';

interface Declaration {
  readonly name: string;
  readonly kind: ObjectArgument;
}

export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

export class Names {
  private readonly declarations: Map<string, Declaration> = new Map();

  constructor(
    private readonly system: System,
    root: Path,
  ) {
    for (const kind of KINDS) {
      for (const [index, { name }] of system[LISTS[kind]].entries()) {
        const earlier = this.declarations.get(foldName(name));
        if (earlier) {
          const reason = `the name ${quote(name)} is taken by the ${earlier.kind} ${quote(earlier.name)}`;
          const remedy = 'Rename one of them: names are unique across kinds, and case does not tell them apart.';
          throw new FieldError([...root, LISTS[kind], index, 'name'], reason, remedy);
        }
        this.declarations.set(foldName(name), { name, kind });
      }
    }
  }

  /** The name as declared, which must be that of an object of one of these kinds. */
  resolve(name: string, path: Path, ...kinds: ObjectArgument[]): string {
    const found = this.declarations.get(foldName(name));
    if (found && kinds.includes(found.kind)) return found.name;
    const wanted = kinds.join(' or ');
    const reason = found
      ? `names the ${found.kind} ${quote(name)}, which is no ${wanted}`
      : `names the unknown ${wanted} ${quote(name)}`;
    const declared = kinds.flatMap((kind: ObjectArgument): string[] => namesOf(this.system, kind));
    throw new FieldError(path, `${formatPath(path)} ${reason}`, suggest(name, declared));
  }

  /** The call with each name as declared, and without the keys that have no value. */
  resolveArguments<Call extends object>(call: Call, path: Path): Call {
    const resolved: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(call)) {
      if (value === undefined) continue;
      resolved[key] = key in LISTS ? this.resolve(value, [...path, key], key as ObjectArgument) : value;
    }
    return resolved as Call;
  }
}
