import { type Markup, markup } from './markup.js';

/** A label, the statement, and a comment that begins at the first semicolon outside quotes. */
const PARTS = /^(\s*[\w?@$]+:)?((?:[^;']|'[^']*'?)*)(.*)$/s;

/** A line of assembly, with its label and comment set apart. */
export function sourceText(line: string): Markup {
  const [, label, statement, comment] = PARTS.exec(line) as RegExpExecArray;
  return markup`${label && markup`<b>${label}</b>`}${statement}${comment && markup`<i>${comment}</i>`}`;
}
