import type { CpuCheckResult, FileResult } from '../../emulator/conformance/result.js';
import { grouped } from './numbers.js';
import { printable } from './plain.js';

export function formatCpuCheck({ ok, files }: CpuCheckResult): string {
  const lines = [...files.flatMap(describeFile), ok ? 'PASS' : 'FAIL'];
  return lines.map(printable).join('\n');
}

function describeFile({ file, kind, cases, failed, failures, instructions, seconds }: FileResult): string[] {
  const verdict =
    cases === 0
      ? 'ended, but printed no verdict (no "OK", no "error")'
      : `${grouped(cases - failed)} of ${grouped(cases)} cases pass`;
  const speed = kind === 'exerciser' ? `, ${grouped(Math.round(instructions / seconds / 1e6))} M a second` : '';
  return [
    `${file}: ${verdict}; ${grouped(instructions)} instructions in ${seconds.toFixed(2)} s${speed}`,
    ...failures.map((failure: string): string => `  ${failure}`),
    ...(failed > failures.length ? [`  and ${grouped(failed - failures.length)} more`] : []),
  ];
}
