// JUnit XML: a test case for each command's verdict, and one for each kind of coverage.

import { type Check, type Findings, type Measure, type Minimums, shortfalls } from '../checks/findings.js';
import { type Content, type Markup, markup } from '../page/markup.js';

interface TestCase {
  readonly name: string;
  readonly seconds: number;
  readonly summary: string;
  readonly detail: string;
  readonly result: 'passed' | 'failure' | 'skipped';
}

export function renderJunit({ checks, measures }: Findings, minimums: Minimums): string {
  const suites = { checks: checks.map(checkCase), coverage: coverageCases(measures, minimums) };
  const body = Object.entries(suites).map(
    ([name, cases]) => markup`<testsuite name="termes.${name}" ${totals(cases)} skipped="${count(cases, 'skipped')}">
      ${cases.map((each) => testCase(name, each))}</testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="termes" ${totals(Object.values(suites).flat())}>
    ${body}</testsuites>\n`.text;
}

function checkCase({ command, outcome, summary, detail = '', seconds = 0 }: Check): TestCase {
  const result = ({ held: 'passed', fault: 'failure', incomplete: 'skipped' } as const)[outcome];
  return { name: command, seconds, summary, detail, result };
}

/** Coverage fails only against a minimum that was asked for. */
function coverageCases(measures: readonly Measure[], minimums: Minimums): TestCase[] {
  const short = shortfalls(measures, minimums);
  return [...new Set([...measures.map(({ key }) => key), ...short.keys()])].map((name) => {
    const { reached, total, missed = [] } = measures.find(({ key }) => key === name) ?? {};
    return {
      name,
      seconds: 0,
      summary: short.get(name) ?? `${reached} of ${total} reached`,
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
