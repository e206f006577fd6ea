import { describe, expect, it } from 'vitest';
import type { NucleusCoverage } from '../../model/vocabulary/index.js';
import type { Overview } from '../checks/findings.js';
import { nucleusMeasures } from '../checks/listing.js';
import { reportDocument } from './json.js';
import { renderJunit } from './junit.js';
import { renderLcov } from './lcov.js';
import { renderMarkdown } from './markdown.js';

const coverage: NucleusCoverage = {
  sources: { 'a.asm': 'GO: LOCK\n  RZ ; done\n; unreached\n  JC GO\n', 'layout.inc': 'X EQU 1\n' },
  instructions: [
    { file: 'a.asm', line: 1, runs: 5, taken: null },
    { file: 'a.asm', line: 1, runs: 4, taken: null },
    { file: 'a.asm', line: 2, runs: 4, taken: 4 },
    { file: 'a.asm', line: 4, runs: 0, taken: 0 },
  ],
};

const scope = { subject: 'ours', bounds: '', current: true, file: '', section: '' };

const findings: Overview = {
  bounds: [['Seed', '7']],
  notRun: ['races'],
  notices: [],
  checks: [
    {
      command: 'verify',
      outcome: 'fault',
      summary: '<b>|*x* differs',
      detail: '```\n<i>',
      seconds: 1.5,
      recorded: 'fault',
      ...scope,
    },
    { command: 'explore', outcome: 'incomplete', summary: 'Cut short.', recorded: 'incomplete', ...scope },
  ],
  measures: nucleusMeasures(coverage),
};

describe('lcov', () => {
  it('has a record for each line of code and two for each condition', () => {
    expect(renderLcov(coverage, (file) => `asm/${file}`).split('\n')).toEqual([
      ...['TN:termes', 'SF:asm/a.asm'],
      ...['BRDA:2,0,0,4', 'BRDA:2,0,1,0', 'BRDA:4,0,0,-', 'BRDA:4,0,1,-', 'BRF:4', 'BRH:1'],
      ...['DA:1,4', 'DA:2,4', 'DA:4,0', 'LF:3', 'LH:2', 'end_of_record', ''],
    ]);
  });
});

describe('JUnit XML', () => {
  it('fails a fault, and skips a run that was cut short', () => {
    const xml = renderJunit(findings, {});
    expect(xml).toContain('<testsuites name="termes" tests="4" failures="1" errors="0" time="1.500">');
    expect(xml).toContain('<failure message="ours: fault. &lt;b&gt;|*x* differs">```\n&lt;i&gt;</failure>');
    expect(xml).toContain('name="explore" time="0.000"><skipped message="ours: did not finish. Cut short."/>');
  });

  it('fails coverage only below its minimum', () => {
    expect(renderJunit(findings, { minCoverage: { all: 25, instructions: 75 } })).toContain('tests="4" failures="1"');
    expect(renderJunit(findings, { minCoverage: { all: 25.1, instructions: 75 } })).toContain(
      '<failure message="coverage of branches is 25% (1 of 4), below the minimum of 25.1%">not reached: a.asm:2 RZ (not taken)',
    );
  });
});

describe('the Markdown summary', () => {
  it('keeps names from becoming markup', () => {
    const markdown = renderMarkdown(findings);
    expect(markdown).toMatch(/^## TERMES: A fault was found\n\nSeed: 7\n/);
    expect(markdown).toContain('| verify | fault | \\<b\\>\\|\\*x\\* differs |');
    expect(markdown).toContain('\n\n    ```\n    <i>\n');
    expect(markdown).toContain('| Instructions | 3 | 4 | 75% |');
    expect(markdown).toContain('- Instructions\n  - a.asm:4 JC GO\n');
  });
});

it('no escape code of an adapter reaches the summary', () => {
  const checks = [{ ...findings.checks[0], summary: '\x1b[2Jx', detail: '\x9b31m\x07', subject: '\x1b]0;' }];
  expect(renderMarkdown({ ...findings, checks })).not.toMatch(/[^\P{Cc}\n]/u);
});

describe('report.json', () => {
  it('never calls a run that was cut short held', () => {
    const document = reportDocument({ ...findings, checks: findings.checks.slice(1) }, 7, {});
    expect(document).toMatchObject({ formatVersion: 1, ok: true, outcome: 'incomplete', seed: 7 });
    expect(document.coverage.instructions).toEqual({ reached: 3, total: 4, missed: ['a.asm:4 JC GO'] });
  });
});
