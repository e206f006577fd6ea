// The model's half of a structure: its machines' states and contexts, with a variable in place of each number.

import type { Cell } from '../../../model/runtime/cell.js';
import { type Numbers, Term, type Value, type Variable } from './symbolic/numbers.js';
import { concrete, equal } from './symbolic/operators.js';
import { Unsupported } from './symbolic/stops.js';
import { isStateNumber, mapLeaves, neverChanges, variableFor } from './variables.js';

interface GeneralCell {
  readonly id: number;
  readonly cell: Cell;
  readonly variables: readonly Variable[];
}

export interface GeneralModel {
  readonly key: string;
  readonly cells: readonly Cell[];
  /** What each variable stands for. */
  readonly values: ReadonlyMap<Variable, Value>;
}

export class ModelSide {
  /** Those of all structures so far. */
  readonly variables: Set<Variable> = new Set();
  private readonly byText: Map<string, GeneralCell> = new Map();
  private readonly byCell: Map<Cell, GeneralCell> = new Map();

  constructor(private readonly numbers: Numbers) {}

  generalise(cells: readonly Cell[]): GeneralModel {
    const values = new Map<Variable, Value>();
    const note = (variable: Variable, value: Value): void => {
      const fits = equal(value, this.numbers.compute('&', value, 2 ** (variable.term.bits.length - 1) - 1));
      if (!fits || !equal(value, values.get(variable) ?? value)) {
        throw new Unsupported(`a model in which the ${variable.name} is too large, or has two values`);
      }
      values.set(variable, value);
    };
    const general = cells.map((cell, slot): GeneralCell => {
      const unchanged = this.byCell.get(cell);
      for (const variable of unchanged?.variables ?? []) note(variable, variable.term);
      return unchanged ?? this.generaliseCell(cell, slot, note);
    });
    return { key: general.map(({ id }) => id).join(), cells: general.map(({ cell }) => cell), values };
  }

  private generaliseCell(cell: Cell, slot: number, note: (variable: Variable, value: Value) => void): GeneralCell {
    const variables: Variable[] = [];
    const context = mapLeaves(cell.context, (leaf, key, owner): unknown => {
      const isNumber = typeof leaf === 'number' || leaf instanceof Term;
      if (!isNumber && Object(leaf) === leaf) throw new Unsupported(`the model's ${key}, which is not plain data`);
      if (!isNumber || !isStateNumber(key)) return concrete(leaf);
      const variable = variableFor(this.numbers, key, owner);
      variables.push(variable);
      this.variables.add(variable);
      if (neverChanges(key)) note(variable, variable.term);
      note(variable, leaf);
      return variable.term;
    });
    const text = JSON.stringify([slot, cell.value, mapLeaves(context, (leaf) => (leaf instanceof Term ? '?' : leaf))]);
    const general = this.byText.get(text) ?? { id: this.byText.size, cell: cell.withContext(context), variables };
    this.byText.set(text, general);
    this.byCell.set(general.cell, general);
    return general;
  }
}
