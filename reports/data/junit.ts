// JUnit XML: a test case for each command's verdict, and one for each kind of coverage.

import {
  describeScope,
  type Findings,
  type Measure,
  type Minimums,
  measureName,
  shortfalls,
  type Verdict,
  verdictWords,
} from '../checks/findings.js';
import { type Content, type Markup, markup } from '../page/markup.js';
import type { Demands } from './json.js';

interface TestCase {
  readonly name: string;
  readonly seconds: number;
  readonly summary: string;
  readonly detail: string;
  readonly result: 'passed' | 'failure' | 'skipped';
}

export function renderJunit({ checks, measures }: Findings, demands: Demands): string {
  const suites = {
    checks: checks.map((check) => checkCase(check, checks, demands)),
    coverage: coverageCases(measures, demands.minCoverage ?? {}),
  };
  const body = Object.entries(suites).map(
    ([name, cases]) => markup`<testsuite name="termes.${name}" ${totals(cases)} skipped="${count(cases, 'skipped')}">
      ${cases.map((each) => testCase(name, each))}</testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="termes" ${totals(Object.values(suites).flat())}>
    ${body}</testsuites>\n`.text;
}

function checkCase(check: Verdict, all: readonly Verdict[], { requireComplete }: Demands): TestCase {
  const { command, outcome, outOfDate, detail = '', seconds = 0 } = check;
  const result = ({ held: 'passed', fault: 'failure', incomplete: requireComplete ? 'failure' : 'skipped' } as const)[
    outcome
  ];
  const isAlone = all.every((other) => other === check || other.command !== command);
  const summary = `${describeScope(check)}: ${verdictWords(check)}${outOfDate ? `, as ${outOfDate}` : ''}. ${check.summary}`;
  return { name: isAlone ? command : `${command} of ${describeScope(check)}`, seconds, summary, detail, result };
}

/** Coverage fails only against a minimum that was asked for. */
function coverageCases(measures: readonly Measure[], minimums: Minimums): TestCase[] {
  const short = shortfalls(measures, minimums);
  return [...new Set([...measures.map(measureName), ...short.keys()])].map((name) => {
    const { reached, total, missed = [], subject } = measures.find((measure) => measureName(measure) === name) ?? {};
    return {
      name,
      seconds: 0,
      summary: short.get(name) ?? `${reached} of ${total} reached${subject ? ` in ${subject}` : ''}`,
      detail: missed.map((miss) => `not reached: ${miss.name}`).join('\n'),
      result: short.has(name) ? 'failure' : 'passed',
    };
  });
}

function testCase(suite: string, { name, seconds, summary, detail, result }: TestCase): Markup {
  const inner: Record<TestCase['result'], Content> = {
    passed: markup`<system-out>${`${summary}\n${detail}`.trim()}</system-out>`,
    failure: markup`<failure message="${summary}">${detail}</failure>`,
    skipped: markup`<skipped message="${summary}"/>`,
  };
  return markup`<testcase classname="termes.${suite}" name="${name}" time="${seconds.toFixed(3)}">${inner[result]}</testcase>\n`;
}

function totals(cases: readonly TestCase[]): Markup {
  const time = cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return markup`tests="${cases.length}" failures="${count(cases, 'failure')}" errors="0" time="${time}"`;
}

function count(cases: readonly TestCase[], wanted: TestCase['result']): number {
  return cases.filter(({ result }) => result === wanted).length;
}
