import { assembleNucleus, type NucleusSources } from '../../../impl/nucleus/sources.js';

/** Our sources with these edits, as they were before there were annotations. */
export function unannotated(edits: NucleusSources = {}): NucleusSources {
  const files = Object.entries({ ...assembleNucleus().sources, ...edits });
  return Object.fromEntries(files.map(([file, text]) => [file, text.replace(/^; @.*\n| *; @.*/gm, '')]));
}

/** Runs code only when E is 0DEH, as it is in no measured case. Changes A and the flags. */
export function rarely(code: string): string {
  return `MOV A,E\n CPI 0DEH\n JNZ ??SKIP\n ${code}\n??SKIP:\n`;
}
