import { assembleNucleus, type NucleusSources } from './sources.js';

/** Our sources with the first `old` after a label replaced. Runs of blanks match any others. */
export function edited(file: string, label: string, old: string, replacement: string): NucleusSources {
  const text = assembleNucleus().sources[file];
  const start = text.search(new RegExp(`^${literal(label)}\\b`, 'm'));
  const pattern = new RegExp(literal(old).replace(/\s+/g, '\\s+'));
  if (start < 0 || !pattern.test(text.slice(start))) throw new Error(`${file} has no "${old}" after ${label}.`);
  return { [file]: text.slice(0, start) + text.slice(start).replace(pattern, (): string => replacement) };
}

function literal(text: string): string {
  return text.replace(/[$+*?.()]/g, '\\$&');
}
