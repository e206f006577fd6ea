// The rules by id. Their one home is the manual, which the build copies beside the code.

import { readFileSync } from 'node:fs';
import type { ManualRule } from './vocabulary/index.js';

const PAGES: readonly string[] = ['reference/rules.md', 'reference/other-kernels.md'];

let rules: ReadonlyMap<string, ManualRule> | undefined;

/** In the order of the manual. Where an id stands twice, the first is the rule, and the second recalls it. */
export function rulebook(): ReadonlyMap<string, ManualRule> {
  rules ??= new Map(
    PAGES.flatMap((page: string) => rulesIn(readFileSync(new URL(`../docs/${page}`, import.meta.url), 'utf8'), page))
      .filter(({ id }: ManualRule, index: number, all: ManualRule[]) => all.findIndex((one) => one.id === id) === index)
      .map((rule: ManualRule) => [rule.id, rule]),
  );
  return rules;
}

export function ruleById(id: string): ManualRule {
  const rule = rulebook().get(id);
  if (rule === undefined) throw new Error(`The manual has no rule '${id}'.`);
  return rule;
}

/** The rows of each table that has the columns `Id` and `Rule`. */
function rulesIn(markdown: string, page: string): ManualRule[] {
  let column = -1;
  return markdown.split(/\r?\n/).flatMap((line: string): ManualRule[] => {
    const cells = line.split('|').map((cell: string) => cell.trim());
    if (!line.startsWith('|') || cells.includes('Id')) column = cells.indexOf('Id');
    const id = /^`(.+)`$/.exec(cells[column] ?? '')?.[1];
    if (id === undefined) return [];
    const text = cells[column + 1].replace(/; see \[.*\)/, '').replace(/\[(.*?)\]\(.*?\)|[*`]/g, '$1');
    return [{ id, text, page: `docs/${page}` }];
  });
}
